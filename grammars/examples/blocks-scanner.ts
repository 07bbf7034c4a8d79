// The scanner of blocks.peg. Spaces get no tokens, since the parser passes over text between them.

export interface Token {
  type: string;
  text: string;
  offset: number;
  /** What a number is worth; NaN for other tokens. */
  value: number;
}

const WORD = /(?<note>#.*)|(?<number>\d+)|(?<keyword>(?:if|else|while)\b)|(?<name>\w+)|==|\S/gu;

export function* scan(source: string): Generator<Token> {
  const widths = [0];
  for (const { 0: line, index } of source.matchAll(/.+/g)) {
    const words = [...line.matchAll(WORD)].map(({ 0: text, index: column, groups = {} }) => {
      const type = Object.keys(groups).find((name) => groups[name] !== undefined) ?? "sign";
      return token(type, index + column, text);
    });
    const [first] = words;
    const isBlank = !first || first.type === "note";
    if (!isBlank) yield* changeWidth(widths, first.offset - index, first.offset);
    yield* words;
    if (!isBlank) yield token("newline", index + line.length);
  }
  yield* changeWidth(widths, 0, source.length);
}

/** `widths` has the indentation of each open block, innermost first. */
function* changeWidth(widths: number[], width: number, offset: number): Generator<Token> {
  for (; width < (widths[0] ?? 0); widths.shift()) yield token("dedent", offset);
  if (width === widths[0]) return;
  widths.unshift(width);
  yield token("indent", offset);
}

function token(type: string, offset: number, text = ""): Token {
  return { type, text, offset, value: type === "number" ? Number(text) : NaN };
}
