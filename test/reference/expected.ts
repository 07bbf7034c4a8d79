// How things are named in an error's `expected`.
import { ruleNamed, type Rules } from "./expand.js";
import { isEndOfInput, type Expression, type Of, type Sequence } from "./grammar.js";
import { canBeEmpty, leadingElements } from "./recursion.js";

export const END_OF_INPUT = "end of input";

const CLASS_NAMES: Record<string, string> = {
  "\\d": "digit",
  "\\w": "word character",
  "\\s": "whitespace",
  ".": "any character",
};

export function nameOf(e: Of<"literal" | "class">): string {
  if (e.kind === "class") return CLASS_NAMES[e.source] ?? e.source;
  const quoted = JSON.stringify(e.text);
  if (!e.text.includes('"') || e.text.includes("'")) return quoted;
  return `'${quoted.slice(1, -1).replaceAll('\\"', '"')}'`;
}

export function leadsToError(s: Sequence, index: number): boolean {
  return s.elements.slice(index + 1).some((e) => e.kind === "error");
}

/** What `e` can begin with. It words two kinds of error and never steers the parse. */
export function beginnings(
  e: Expression,
  rules: Rules,
  unlisted = false,
  open: string[] = [],
): string[] {
  const of = (inner: Expression): string[] => beginnings(inner, rules, unlisted, open);
  switch (e.kind) {
    case "literal":
    case "class":
      return unlisted || canBeEmpty(e, rules) ? [] : [nameOf(e)];
    case "reference": {
      const { token, description, name, alternatives } = ruleNamed(rules, e.name);
      if (token) return unlisted ? [] : [description ?? name];
      if (description !== undefined) return [description];
      if (open.includes(e.name)) return [];
      return beginnings({ kind: "group", alternatives }, rules, false, [...open, e.name]);
    }
    case "group":
      return e.alternatives.flatMap((s) =>
        leadingElements(beforeSame(s.elements), rules).flatMap((element, index) =>
          beginnings(element, rules, unlisted || leadsToError(s, index), open),
        ),
      );
    case "list":
      return leadingElements([e.inner, e.separator], rules).flatMap(of);
    case "as":
      return [e.description];
    case "lookahead":
      return isEndOfInput(e) ? [END_OF_INPUT] : [];
    default:
      return "inner" in e ? of(e.inner) : [];
  }
}

/** The text of a %same is not known here, nor whether there is any. */
function beforeSame(elements: Expression[]): Expression[] {
  const index = elements.findIndex(({ kind }) => kind === "same");
  return index < 0 ? elements : elements.slice(0, index);
}
