// Colours grammar text. The code in braces is left plain, but for its strings and comments.

import { StreamLanguage, type StringStream } from "@codemirror/language";

interface State {
  braces: number;
  isInComment: boolean;
}

const STRING = /^("(\\.|[^"\\])*"?|'(\\.|[^'\\])*'?|`(\\.|[^`\\])*`?)i?/;
const REST_OF_HEAD = /^(<[\w, ]*>)?\s*("[^"]*"\s*)?(=|<-|::=|returns\b|skipping\b)/;

function token(stream: StringStream, state: State): string | null {
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(STRING)) return "string";
  if (stream.eat("{")) state.braces++;
  else if (stream.eat("}")) state.braces = Math.max(0, state.braces - 1);
  else if (state.braces === 0) return outsideCode(stream);
  else if (!stream.match(/^[^{}"'`/]+/)) stream.next();
  return null;
}

function outsideCode(stream: StringStream): string | null {
  if (stream.match(/^(%\w+|(token|returns|skipping|until)(?= +[^\s=]))/)) return "keyword";
  if (stream.match(/^(\[(\\.|[^\]\\])*\]?i?|\\[pP]\{[^}]*\}|\\\w|\.)/)) return "number";
  if (stream.match(/^->\s*\w*/) || stream.match(/^\w+:(?!:)/)) return "typeName";
  if (stream.match(/^\w+/))
    return stream.match(REST_OF_HEAD, false) ? "variableName.definition" : null;
  stream.next();
  return null;
}

export const grammarLanguage = StreamLanguage.define<State>({
  startState: () => ({ braces: 0, isInComment: false }),
  token,
  languageData: { commentTokens: { line: "//", block: { open: "/*", close: "*/" } } },
});
