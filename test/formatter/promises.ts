// What `format` promises of any valid text, judged without any of its own code.
import { isDeepStrictEqual } from "node:util";

const withoutBlanks = (text) => text.replace(/\s+/g, "");

function withoutPositions(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(withoutPositions);
  const kept = Object.entries(value).filter(([key]) => key !== "start" && key !== "end");
  return Object.fromEntries(kept.map(([key, field]) => [key, withoutPositions(field)]));
}

function reading({ parse }, text, options) {
  const comments = [];
  const tree = parse(text, { ...options, onComment: (own) => comments.push(own.text.trimEnd()) });
  return { tree: withoutPositions(tree), comments: comments.map(withoutBlanks) };
}

/** Which promise is broken for `source`; null if none is. */
export function formatFault(parser, source, layout = {}, options = {}): string | null {
  const before = reading(parser, source, options);
  try {
    const text = parser.format(source, layout, options);
    const shown = JSON.stringify(text.slice(0, 300));
    if (withoutBlanks(text) !== withoutBlanks(source)) return `more than whitespace: ${shown}`;
    const after = reading(parser, text, options);
    if (!isDeepStrictEqual(after.tree, before.tree)) return `another tree: ${shown}`;
    if (!isDeepStrictEqual(after.comments, before.comments)) return `other comments: ${shown}`;
    return parser.format(text, layout, options) === text ? null : `not settled: ${shown}`;
  } catch (thrown) {
    return String(thrown);
  }
}
