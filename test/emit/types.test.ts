// Each case is a grammar, and claims about its exported types that the compiler must accept.

import { beforeAll, expect, test } from "vitest";
import { moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";

const SAME = `
type Flat<T> = T extends { type: string } ? { [Key in keyof T]: T[Key] } : T;
export type Same<A, B> =
  (<T>() => T extends Flat<A> ? 1 : 2) extends <T>() => T extends Flat<B> ? 1 : 2 ? true : false;
export type Holds<Claim extends true> = Claim;
`;
const SPAN = "start: number; end: number";
const TOKENS = "\ntoken w = [a-z]+";

/** `same` pairs a type of the module `P` with what it must be; `usage` must compile. */
const cases: Record<string, { grammar: string; same: object; usage?: string; flags?: object }> = {
  expressions: {
    grammar: String.raw`Top = Literal Folded Class Token Option Many List Text Except Ops Picked Pair Words
Literal = "a"
Folded = "a"i
Class = [a-z]
Token = w
Option = "a"?
Many = Literal{2,3}
List = Ops ** ","
Text = $(Literal Literal)
Except = Ops - "+"
Ops = "+" | "-"
Picked = "(" @Literal !"x" ")"
Pair = @Literal "," @w?
Words = "a" "b"${TOKENS}`,
    same: {
      "P.Literal": '"a"',
      "P.Folded": "string",
      "P.Class": "string",
      "P.Token": "string",
      "P.Option": '"a" | null',
      "P.Many": '"a"[]',
      "P.List": '("+" | "-")[]',
      "P.Text": "string",
      "P.Except": '"+" | "-"',
      "P.Picked": '"a"',
      "P.Pair": '["a", string | null]',
      "P.Words": "string",
    },
    usage: "// @ts-expect-error A token has no type of its own.\nexport type W = P.w;",
  },
  "uses of rules with parameters": {
    grammar: String.raw`S = a:List<A> b:List<B> c:Block<A> d:Block<B> e:Tree<A> f:Tree<B> g:Head<A> h:Head<B>
  i:Either<A, B> j:List<List<B>> k:Loose<A> l:Loose<B> m:Sum<A> n:Sum<B>
List<X> = "[" items:X* "]"
Block<A> = "{" body:Lines<A, ";"> last:List<(A %recover)> "}"
Lines<line, sep> = @line ** sep
Tree<x> = "<" value:x children:Tree<x>* ">"
Head<x> = "(" items:x+ ")" first:{ items[0] } width:{ text().length }
Either<l, r> = left:l | right:r
Loose<x> = "!" list:List<(x "?" x)>
Sum<x> = left:Sum<x> "+" right:x -> Add | x
A = a:"a"
B = b:"b"`,
    same: {
      'P.S["a"]["items"]': "P.A[]",
      'P.S["b"]["items"]': "P.B[]",
      'P.List["items"]': "(P.A | P.B | P.ListOfB | [P.A, P.A] | [P.B, P.B])[]",
      "P.ListOfA": "P.List<P.A>",
      'P.S["c"]["body"]': "P.A[]",
      'P.S["d"]["last"]["items"]': "P.B[]",
      'P.S["f"]["children"][0]["children"][0]["value"]': "P.B",
      'P.S["g"]["first"]': "P.A | undefined",
      'P.S["h"]["width"]': "number",
      'P.S["i"]["right"]': "P.B | null",
      'P.S["j"]["items"][0]["items"]': "P.B[]",
      'P.S["l"]["list"]["items"]': "[P.B, P.B][]",
      'Extract<P.S["n"], { type: "Add" }>["right"]': "P.B",
      'Extract<P.Tolerant<P.S>["a"]["items"][0], P.A>["a"]': '"a"',
    },
  },
  "a node that is its own argument": {
    grammar: String.raw`S = a:Box<("x" item:"y" -> Box)> b:Box<S>? count:{ a.type.length }
Box<x> = "[" item:x "]"`,
    same: { 'NonNullable<P.S["b"]>["item"]': 'P.S | "y"', 'P.S["count"]': "number" },
  },
  nodes: {
    grammar: String.raw`Top = Fields | Shared | Implicit | Groups
Fields = "1" a:w ("," b:w)? (c:"x" | d:"y") (";" e:w)* f:w "," f:w n:{ a.length }
Shared = "2" a:w -> One | "3" a:"x" b:w -> One | "4" -> Bare
Implicit = "5" Fields ("+" | "-") Type?
Type = "t"
Groups = "6" a:("(" w ")") b:(w "," w) c:("x" "y") d:(k:w "=" v:w)* e:(k:w -> Inner)${TOKENS}`,
    same: {
      "P.Top": "P.Fields | P.One | P.Bare | P.Implicit | P.Groups",
      "P.Fields": `{ type: "Fields"; a: string; b: string | null; c: "x" | null; d: "y" | null;
        e: string[]; f: string[]; n: number; ${SPAN} }`,
      "P.One": `{ type: "One"; a: string; b: string | null; ${SPAN} }`,
      "P.Bare": `{ type: "Bare"; ${SPAN} }`,
      "P.Implicit": `{ type: "Implicit"; fields: P.Fields; op: "+" | "-"; typeValue: "t" | null; ${SPAN} }`,
      "P.Groups": `{ type: "Groups"; a: string; b: [string, string]; c: string;
        d: { k: string; v: string }[]; e: P.Inner; ${SPAN} }`,
    },
  },
  renamed: {
    grammar: `Top = Object | class | ParseError | Expr | Record
Object = a:"a"
class = a:"b"
ParseError = "c"
Record = a:"r"
Expr = a:"d" | b:"e" -> Other`,
    same: {
      'P.ObjectNode["type"]': '"Object"',
      'P.classNode["type"]': '"class"',
      'P.Record["type"]': '"Record"',
      "P.ParseErrorNode": '"c"',
      "P.Expr": "P.ExprNode | P.Other",
      'P.ExprNode["type"]': '"Expr"',
    },
  },
  actions: {
    grammar: String.raw`%code { export interface Point { x: number } }
%state { [] as string[] }
Top = Sum Nested Stated Loose Seen Maybe List<Sum>
Sum = a:Sum "+" b:Sum { a + b } | d:\d { Number(d) }
Nested = "[" items:Nested* "]" { items } | "t" { true }
Stated returns Point = "p" { ({ x: 1 }) }
Loose = "j" { JSON.parse("1") }
Seen = "s" { state }
Maybe = a:"m"? { if (a) return a.length; }
List<item> = first:item rest:("," @item)* { [first, ...rest] }`,
    same: {
      "P.Sum": "number",
      "P.Nested": "P.Nested[] | boolean",
      "P.Stated": "P.Point",
      "P.Loose": "unknown",
      "P.Seen": "string[]",
      "P.Maybe": "number | undefined",
      "P.ListOfSum": "number[]",
    },
  },
  levelsOfActions: {
    grammar: [
      ...[..."|^&<+-*/"].map(
        (op, n) =>
          `L${n} = head:L${n + 1} tail:("${op}" @L${n + 1})* { tail.reduce((a, b) => a + b, head) }`,
      ),
      'L8 = "1" { 1 } | "(" @L0 ")"',
    ].join("\n"),
    same: { "P.L0": "number", "P.L8": "number" },
  },
  recursiveActions: {
    grammar: String.raw`Top = Sum Field Size Either Call
Sum = head:Product tail:("+" @Product)* { tail.length ? { add: [head, ...tail] } : head }
Product = head:Atom tail:("*" @Atom)* { tail.length ? { multiply: [head, ...tail] } : head }
Atom = d:\d { Number(d) } | "(" e:Sum ")" { e }
Field = box:Box { box.content }
Box = content:Content { ({ content }) }
Content = "b" { true } | "(" @Field ")"
Size = "s" rest:Size? { ({ size: 1 + (rest?.size ?? 0) }) }
Either = a:Either "|" b:Either { a ?? b } | "n" { null } | "1" { 1 }
Call = "(" inner:Call ")" { inner } | "f" { () => 1 } | "t" { text() }`,
    same: {
      "Extract<P.Sum, number>": "number",
      'Extract<P.Atom, { add: unknown }>["add"][0] extends P.Sum ? 1 : 0': "1",
      "unknown extends P.Sum ? 1 : 0": "0",
      "P.Field": "boolean",
      "P.Size": "{ size: number }",
      "P.Either": "number | null",
      "P.Call": "(() => number) | string",
    },
  },
  untyped: {
    grammar: '%untyped\nTop = a:"a" b:{ a.missing } c:Code\nCode = "c" { 1 }',
    same: { "P.Top": `{ type: "Top"; a: "a"; b: unknown; c: unknown; ${SPAN} }` },
  },
  calls: {
    grammar: `%start A, B, w\n%options { base?: number }\nA = a:"a"\nB = "b" { options.base ?? 0 }${TOKENS}`,
    same: {
      "typeof plain": "P.A",
      "typeof other": "number",
      "typeof token": "string",
      "typeof prefix": "{ value: number; end: number }",
      "typeof tolerant.errors": "P.ParseError[]",
      "typeof tolerant.value": "P.A | P.ErrorNode",
      "ReturnType<typeof P.locate>": "{ line: number; column: number }",
      'P.ParseError["expected"]': "string[]",
      'P.ParseError["found"]': "string | null",
    },
    usage: `
export const plain = P.parse("", { fileName: "a", maxDepth: 1, onComment: ({ text }) => text.length });
export const other = P.parse("", { startRule: "B", base: 2 });
export const token = P.parse("", { startRule: "w" });
export const prefix = P.parsePrefix("", { startRule: "B" });
export const tolerant = P.parseTolerant("");
export const error: SyntaxError | undefined = tolerant.errors[0];
// @ts-expect-error No such start rule.
P.parse("", { startRule: "C" });
// @ts-expect-error The option is a number.
P.parse("", { base: "2" });
// @ts-expect-error No such option.
P.parse("", { other: 1 });`,
  },
  callsInCode: {
    grammar: `%code {
  export const skipped = (top: Tolerant<Top>) => top.items.flatMap((item) => item.type === "Error" ? item.skipped : []);
  export const lines = (source: string) => parseTolerant(source).errors.map(({ line }) => line);
  export function nodesIn(top: Top) {
    const found: AnyNode[] = [];
    walk(top, { enter: (node, parent) => parent?.type === "Top" && found.push(node) });
    walk(parseTolerant("").value, { enter: (node) => node.type !== "Error" });
    return found;
  }
}
Top = items:(Item %recover)* inner:Inner
Item = a:"a" ";"
Inner = "<" { parsePrefix("").end }`,
    same: { "ReturnType<typeof P.skipped>": "string[]", "P.Inner": "number" },
    flags: { walker: true },
  },
  errorNodesInRecords: {
    grammar: `Top = sure:("=" list:List)* broken:(";" item:(Item %recover))*
List = "[" items:(Item %recover)* "]"
Item = a:"a"`,
    same: {
      'Root["sure"][number]["list"]["type"]': '"List"',
      'Root["sure"][number]["list"]["items"][number]["type"]': '"Item" | "Error"',
      'Intact<Intact<Root["broken"]>[number]>["item"]["type"]': '"Item" | "Error"',
    },
    usage: `type Intact<T> = Exclude<T, P.ErrorNode>;
type Root = P.Tolerant<P.Top>;`,
  },
  errorNodes: {
    grammar: `%skip " "
Top = name:w items:(Item %recover)* sure:Tail
Item = "(" value:(Tail %recover) ")"
Tail = ";" word:w${TOKENS}`,
    same: {
      'P.Top["items"]': "P.Item[]",
      'P.Item["value"]': "P.Tail",
      'Omit<P.ErrorNode, "salvaged">': `{ type: "Error"; expected: string[]; skipped: string; ${SPAN} }`,
      '(typeof value)["type"]': '"Top" | "Error"',
      'Root["name"]': "string",
      'Root["sure"]["type"]': '"Tail"',
      'Root["items"][number]["type"]': '"Item" | "Error"',
      'Intact<Root["items"][number]>["value"]["type"]': '"Tail" | "Error"',
    },
    usage: `export const { value } = P.parseTolerant("");
type Intact<T> = Exclude<T, P.ErrorNode>;
type Root = Intact<typeof value>;`,
  },
};

const files: Record<string, string> = { same: SAME };
let errors: string[];

beforeAll(async () => {
  for (const [name, { grammar, same, usage = "", flags }] of Object.entries(cases)) {
    const claims = Object.entries(same).map(
      ([actual, wanted], index) =>
        `export type C${index} = Holds<Same<${actual}, ${wanted.replaceAll("\n", "")}>>;`,
    );
    files[name] = await moduleText(grammar, flags);
    files[`${name}-claims`] = [
      `import * as P from "./${name}.js";`,
      'import type { Holds, Same } from "./same.js";',
      ...claims,
      usage,
    ].join("\n");
  }
  files.wrong = `import type { Holds, Same } from "./same.js";
export type A = Holds<Same<{ type: "A"; a: any }, { type: "A"; a: string }>>;`;
  errors = strictErrors(files);
});

/** The errors in a case's files, each with its line. */
function errorsOf(name: string): string[] {
  return errors.flatMap((error) => {
    const [, file, line] = /^(.*?)\.ts\((\d+)/.exec(error)!;
    const isOwn = file === name || file === `${name}-claims`;
    return isOwn ? [`${error}\n${files[file].split("\n")[Number(line) - 1]}`] : [];
  });
}

test.each(Object.keys(cases))("%s", (name) => expect(errorsOf(name)).toEqual([]));

test("a wrong claim is noticed", () => expect(errorsOf("wrong")).toHaveLength(1));

test("the comment above a rule is its type's doc comment", async () => {
  const code = await moduleText(`// About the file.

// One */ of two.
//   Indented, @ts-ignore
S = A | List<A>
/** An a. */
A = a:"a" // Not about List.
List<x> = "[" items:x* "]"`);
  expect(code).toContain(
    "/**\n * One *\\/ of two.\n *   Indented, \\@ts-ignore\n */\nexport type S =",
  );
  expect(code).toContain("/** An a. */\nexport interface A ");
  expect(code).not.toMatch(/About the file|Not about/);
});
