// JavaScript that goes into a converted grammar, for what Peggy has and the generator lacks.

export type HelperName =
  "offset" | "range" | "expected" | "peggyLocation" | "raise" | "raiseAgain" | "countRounds";

/** `name` gives what a helper or variable is called in this grammar. */
type Source = (name: (wanted: string) => string) => string;

export const HELPERS: Record<HelperName, Source> = {
  offset: () => `
function offset() {
  return location().start.offset;
}`,
  range: () => `
function range() {
  const { start, end } = location();
  return { source: options.grammarSource, start: start.offset, end: end.offset };
}`,
  expected: (name) => `
function expected(description, at) {
  const found = text() === "" ? "end of input" : JSON.stringify(text());
  ${name("error")}("Expected " + description + " but " + found + " found.", at);
}`,
  peggyLocation: (name) => `
// As location(), but with a source, and with lines that end only at \\n.
var ${name("lineStarts")};
function ${name("peggyLocation")}() {
  const starts = (${name("lineStarts")} ??= [0, ...Array.from(input.matchAll(/\\n/g), ({ index }) => index + 1)]);
  const position = ({ offset, line }) => {
    while (!(starts[line - 1] <= offset)) line--;
    return { offset, line, column: offset - starts[line - 1] + 1 };
  };
  const { start, end } = location();
  return { source: options.grammarSource, start: position(start), end: position(end) };
}`,
  raise: (name) => `
// Inside a lookahead, error() fails only the lookahead, so it is called again outside.
var ${name("raised")};
function ${name("raise")}(message, at = location()) {
  ${name("raised")} = { message, at };
  error(message, at);
}`,
  raiseAgain: (name) => `
function ${name("raiseAgain")}() {
  if (${name("raised")}) error(${name("raised")}.message, ${name("raised")}.at);
}`,
  countRounds: (name) => `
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
