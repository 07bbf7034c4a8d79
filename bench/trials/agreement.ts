import { parse as parseWithAcorn } from "acorn";
import { type ChildNode, parse as parseWithPostcss } from "postcss";

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;

const show = (value: unknown): string => String(JSON.stringify(value)).slice(0, 80);

/** The first place where `ours` lacks something of `theirs`. Our nodes may have more fields. */
function firstDifference(ours: unknown, theirs: unknown, path: string): string | null {
  if (!isObject(ours) || !isObject(theirs)) {
    return ours === theirs ? null : `${path} is ${show(ours)}, not ${show(theirs)}`;
  }
  const place = typeof theirs.type === "string" ? `${theirs.type}@${show(theirs.start)}` : path;
  const keys = [...(Array.isArray(theirs) ? ["length"] : []), ...Object.keys(theirs)];
  for (const key of keys) {
    const difference = firstDifference(ours[key], theirs[key], `${place}.${key}`);
    if (difference !== null) return difference;
  }
  return null;
}

/** What acorn works out from a node's text, or sets only for later editions of the language. */
function isDerived(node: Fields, key: string): boolean {
  switch (node.type) {
    case "Literal":
      return key === "value" || key === "regex";
    case "FunctionDeclaration":
    case "FunctionExpression":
      return key === "expression";
    case "Program":
      // Its span takes in the space around the statements.
      return key === "sourceType" || key === "start" || key === "end";
    default:
      return key === "directive";
  }
}

function withoutDerived(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutDerived);
  if (!isObject(value)) return value;
  const fields = Object.entries(value).filter(([key]) => !isDerived(value, key));
  return Object.fromEntries(fields.map(([key, field]) => [key, withoutDerived(field)]));
}

/** How a tree of javascript.peg differs from acorn's in a kind, span or field, or null. */
export function differenceFromAcorn(tree: unknown, source: string): string | null {
  return firstDifference(tree, withoutDerived(parseWithAcorn(source, { ecmaVersion: 5 })), "tree");
}

/** PostCSS drops the comments and outer space of a selector or value, and css.peg keeps the text. */
const plain = (text: unknown): string =>
  String(text ?? "")
    .replace(/\/\*[^]*?\*\//g, "")
    .trim();

function outlineOfPostcss(nodes: ChildNode[] | undefined): Fields[] | undefined {
  return nodes?.flatMap((node): Fields[] => {
    const span = { start: node.source?.start?.offset, end: node.source?.end?.offset };
    switch (node.type) {
      case "comment":
        return [];
      case "decl": {
        // A sign such as the "*" of "*zoom" is within the span, but is kept with the space before.
        const name = (/[*_]$/.exec(node.raws.before ?? "")?.[0] ?? "") + node.prop;
        const important = node.important === true;
        return [{ type: "Declaration", ...span, name, text: plain(node.value), important }];
      }
      case "rule": {
        const children = outlineOfPostcss(node.nodes);
        return [{ type: "Rule", ...span, text: plain(node.selector), children }];
      }
      case "atrule": {
        const children = outlineOfPostcss(node.nodes);
        const name = `@${node.name}`;
        return [{ type: "AtRule", ...span, name, text: plain(node.params), children }];
      }
    }
  });
}

function outlineOfOurs(nodes: unknown): Fields[] | undefined {
  if (!Array.isArray(nodes)) return undefined;
  // A stray ";" is in the list as text.
  return nodes.filter(isObject).map((node) => ({
    ...node,
    name: node.name ?? node.prop,
    text: plain(node.selector ?? node.params ?? node.value),
    important: node.important !== null,
    children: outlineOfOurs(node.nodes),
  }));
}

/** How a tree of css.peg differs from PostCSS's in a kind, span, name or value, or null. */
export function differenceFromPostcss(tree: unknown, source: string): string | null {
  const theirs = outlineOfPostcss(parseWithPostcss(source, { map: false }).nodes);
  return firstDifference(outlineOfOurs(isObject(tree) && tree.nodes), theirs, "nodes");
}
