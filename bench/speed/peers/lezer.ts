import { parser } from "@lezer/json";
import { unquote } from "./decode.js";

type Tree = ReturnType<typeof parser.parse>;
type Node = Tree["topNode"];

const strictParser = parser.configure({ strict: true });

/** Lezer's tree is a packed buffer of types and spans: it holds no text and no decoded values. */
export function parse(source: string): Tree {
  return strictParser.parse(source);
}

export function comparable(tree: Tree, source: string): unknown {
  return convertChildren(tree.topNode, source)[0];
}

function convertChildren(node: Node, source: string): unknown[] {
  const children: unknown[] = [];
  for (let child = node.firstChild; child !== null; child = child.nextSibling) {
    const isPunctuation = child.name.length === 1;
    if (!isPunctuation) children.push(convert(child, source));
  }
  return children;
}

function convert(node: Node, source: string): unknown {
  const span = { start: node.from, end: node.to };
  const children = convertChildren(node, source);
  const raw = source.slice(span.start, span.end);
  switch (node.name) {
    case "Object":
      return { type: "Object", members: children, ...span };
    case "Property":
      return { type: "Member", key: children[0], value: children[1], ...span };
    case "Array":
      return { type: "Array", items: children, ...span };
    case "String":
    case "PropertyName":
      return { type: "String", raw, value: unquote(raw), ...span };
    case "Number":
      return { type: "Number", raw, value: Number(raw), ...span };
    default:
      return { type: "Constant", raw, ...span };
  }
}
