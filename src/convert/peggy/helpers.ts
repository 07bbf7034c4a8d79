// JavaScript that goes into a converted grammar, for what Peggy has and the generator lacks.

export type HelperName =
  | "enterAction"
  | "peggyText"
  | "peggyError"
  | "offset"
  | "endOffset"
  | "range"
  | "expected"
  | "peggyLocation"
  | "raise"
  | "raiseAgain"
  | "countRounds";

/** How a helper writes what it needs. */
export interface Words {
  /** What a helper or variable is called in this grammar. */
  name: (wanted: string) => string;
  /** The location, text and error function of the running action, and the arguments of the parse. */
  place: string;
  text: string;
  error: string;
  input: string;
  options: string;
}

export const HELPERS: Record<HelperName, (words: Words) => string> = {
  enterAction: ({ name }) => `
// As in Peggy, a helper tells of the action that is running, whoever calls it.
var ${name("action")};
function ${name("enterAction")}(place, input, options, error) {
  ${name("action")} = { place, input, options, error };
}`,
  peggyText: ({ name, place, input }) => `
function ${name("peggyText")}() {
  return ${input}.slice(${place}.start.offset, ${place}.end.offset);
}`,
  peggyError: ({ name }) => `
function ${name("peggyError")}(message, at) {
  ${name("action")}.error(message, at);
}`,
  offset: ({ name, place }) => `
function ${name("offset")}() {
  return ${place}.start.offset;
}`,
  endOffset: ({ name, place }) => `
function ${name("endOffset")}() {
  return ${place}.end.offset;
}`,
  range: ({ name, place, options }) => `
function ${name("range")}() {
  const { start, end } = ${place};
  return { source: ${options}.grammarSource, start: start.offset, end: end.offset };
}`,
  expected: ({ name, text, error }) => `
function ${name("expected")}(description, at) {
  const found = ${text} === "" ? "end of input" : JSON.stringify(${text});
  ${error}("Expected " + description + " but " + found + " found.", at);
}`,
  peggyLocation: ({ name, place, input, options }) => `
// As location(), but with a source, and with lines that end only at \\n.
var ${name("lines")};
function ${name("peggyLocation")}() {
  if (${name("lines")}?.input !== ${input})
    ${name("lines")} = { starts: [0, ...Array.from(${input}.matchAll(/\\n/g), ({ index }) => index + 1)] };
  ${name("lines")}.input = ${input};
  const { starts } = ${name("lines")};
  const position = ({ offset, line }) => {
    while (!(starts[line - 1] <= offset)) line--;
    return { offset, line, column: offset - starts[line - 1] + 1 };
  };
  const { start, end } = ${place};
  return { source: ${options}.grammarSource, start: position(start), end: position(end) };
}`,
  raise: ({ name, place }) => `
// Inside a lookahead, error() fails only the lookahead, so it is called again outside.
var ${name("raised")};
function ${name("raise")}(message, at = ${place}) {
  ${name("raised")} = { message, at };
  error(message, at);
}`,
  raiseAgain: ({ name }) => `
function ${name("raiseAgain")}() {
  if (${name("raised")}) error(${name("raised")}.message, ${name("raised")}.at);
}`,
  countRounds: ({ name }) => `
// Keeps count for a repetition whose bounds are known only while parsing.
function ${name("countRounds")}(min, ...max) {
  let count = 0;
  return {
    hasRoom: () => max.every((limit) => count < (limit | 0)),
    add: () => ++count,
    isEnough: () => count >= (min | 0),
  };
}`,
};
