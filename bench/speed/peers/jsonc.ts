import { type Node, type ParseError, parseTree } from "jsonc-parser";

export function parse(source: string): Node {
  const errors: ParseError[] = [];
  const tree = parseTree(source, errors, { disallowComments: true });
  if (tree === undefined || errors.length > 0) throw new SyntaxError("Invalid JSON");
  return tree;
}

export function comparable(node: Node, source: string): unknown {
  const span = { start: node.offset, end: node.offset + node.length };
  const children = node.children?.map((child) => comparable(child, source)) ?? [];
  const raw = source.slice(span.start, span.end);
  switch (node.type) {
    case "object":
      return { type: "Object", members: children, ...span };
    case "property":
      return { type: "Member", key: children[0], value: children[1], ...span };
    case "array":
      return { type: "Array", items: children, ...span };
    case "string":
      return { type: "String", raw, value: node.value as string, ...span };
    case "number":
      return { type: "Number", raw, value: node.value as number, ...span };
    default:
      return { type: "Constant", raw, ...span };
  }
}
