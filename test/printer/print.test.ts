import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as chitchat from "../../grammars/chitchat.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";
import { load, moduleText } from "../support/load.js";
import { VARIED, variedPath } from "./varied.js";

const modules: any = { chitchat, json, ludus, proto3 };
for (const name of VARIED) {
  modules[name] = await load(readFileSync(variedPath(name), "utf8"), { printer: true });
}

function edited(module, source, edit) {
  const tree = module.parse(source);
  edit(tree);
  return module.print(tree, { source });
}

describe("from the tree alone", () => {
  test.each([
    ["operators", "((a + b)) * (c * d) - (e);", "(a+b)*(c*d)-e;"],
    ["operators", "(a - b) - (c - d); (a ^ b) ^ (c ^ d);", "a-b-(c-d);(a^b)^c^d;"],
    ["operators", "(not a) + b; a + (not b); (a * (not b)) + c;", "(not a)+b;a+not b;a*(not b)+c;"],
    ["operators", "(a + b)!; a + (b!); (a!) * b; (-a).b;", "a+b!;a+(b!);a!*b;(-a).b;"],
    ["operators", "(a ? b : c) ? (d ? e : f) : (g ? h : i);", "(a?b:c)?d?e:f:g?h:i;"],
    ["operators", "let x = - - a / * b;", "let x=- -a/ *b;"],
    ["operators", "if (a) { if (b) x; } else { y; }", "if(a){if(b)x;}else y;"],
    ["layers", "[a + b] * (c); d; (e + f) * g;", "(a+b)*c d;(e+f)*g"],
    [
      "classes",
      "struct A : B { PUBLIC x T<a, b> = `a ${ b }`; }",
      "class A:B{PUBLIC x T<a,b>=`a ${b}`;}",
    ],
    ["spaces", "[ a ]\nk = a , 12k\nrun  x y  z\n", "[a]\nk=a,12k\nrun x y z\n"],
    [
      "ludus",
      'let a = 1; fn f { (x) -> "{x} &"; (y) -> :a }',
      'let a=1\nfn f{(x)->"{x} &"\n(y)->:a}',
    ],
    ["chitchat", "(a, 1, -2, b . c)", "(a 1 -2 b.c)"],
    [
      "proto3",
      "syntax = 'proto3'; option a = { b < c: 1 > };",
      "syntax='proto3';option a={b:{c:1}};",
    ],
  ])("%s: %s", (name, source, text) => {
    expect(modules[name].print(modules[name].parse(source))).toBe(text);
  });

  test("words are kept apart without %word, and only with what the rule skips", async () => {
    const { parse, print } = await load(
      `%skip " "+
       S = "let" name:name rest:Dots
       Dots skipping dot = @name+
       token dot = "."
       token name = [a-z]+`,
      { printer: true },
    );
    expect(print(parse("let  a  b..c"))).toBe("let a b.c");
  });

  test("values that are no nodes", async () => {
    const { parse, print } = await load(
      `%skip " "+
       Value = "[" @Value ** "," "]" | "<" @(key:name "=" value:Value? size:{ key.length }) ">" | name
       token name = [a-z]+`,
      { printer: true },
    );
    const source = "[ a , [ ] , < b = [ c ] > , <d=> ]";
    expect(print(parse(source))).toBe("[a,[],<b=[c]>,<d=>]");
    expect(print([{ key: "k", value: null }])).toBe("[<k=>]");
    expect(edited({ parse, print }, source, (tree) => tree[2].value.push("e"))).toBe(
      "[ a , [ ] , < b = [ c, e ] > , <d=> ]",
    );
  });

  test("the caller's own options reach predicates", async () => {
    const grammar = `%options { limit: number }\nS = digits:$[0-9]+ &{ digits.length <= options.limit }`;
    const { print } = await load(grammar, { printer: true });
    expect(print({ type: "S", digits: "12" }, { limit: 2 })).toBe("12");
    expect(() => print({ type: "S", digits: "12" }, { limit: 1 })).toThrow("Cannot print S.digits");
  });
});

describe("with the source", () => {
  const nine = { type: "Number", raw: "9" };

  test.each([
    ["[]", "[9]", "[9]", "[]"],
    ["[ 1 ]", "[ 1, 9 ]", "[ 9, 1 ]", "[ ]"],
    ["[1,  2]", "[1,  2,  9]", "[9,  1,  2]", "[1]"],
    ["[\n]", "[\n  9\n]", "[\n  9\n]", "[\n]"],
    [
      "\uFEFF[\r\n\t1\r\n]\r\n",
      "\uFEFF[\r\n\t1,\r\n\t9\r\n]\r\n",
      "\uFEFF[\r\n\t9,\r\n\t1\r\n]\r\n",
      "\uFEFF[\r\n]\r\n",
    ],
    ["[ 1\n, 2\n]", "[ 1\n, 2\n, 9\n]", "[ 9\n, 1\n, 2\n]", "[ 1\n]"],
  ])("the list %j lends its layout", (source, ...wanted) => {
    const edits = [
      ({ items }) => items.push(nine),
      ({ items }) => items.unshift(nine),
      ({ items }) => items.pop(),
    ];
    expect(edits.map((edit) => edited(json, source, edit))).toEqual(wanted);
  });

  const file = (...lines) =>
    `// licence\n\nsyntax = "proto3";\nmessage A { // open\n${lines.map((line) => line && `  ${line}`).join("\n")}\n  // end\n}\n`;
  const [a, b] = [
    ["// about a", "string a = 1; // after a"],
    ["// about b", "int32 b /* in */ = 2 [x = 1];"],
  ];
  const field = {
    type: "Field",
    label: null,
    fieldType: { type: "Name", root: null, parts: ["t"] },
    name: "n",
    number: { type: "Number", sign: null, raw: "9" },
    options: [],
  };

  test.each([
    ["inserted", (body) => body.splice(1, 0, field), [...a, "t n=9;", ...b]],
    ["put first", (body) => body.unshift(field), ["t n=9;", ...a, ...b]],
    ["moved", (body) => body.reverse(), [...b, ...a]],
    ["removed", (body) => body.shift(), ["// about a", "// after a", ...b]],
    [
      "copied",
      (body) => (body[1] = { ...body[1], name: "c" }),
      [...a, b[0], "int32 c /* in */ = 2 [x = 1];"],
    ],
    ["given a label", (body) => (body[1].label = "repeated"), [...a, b[0], `repeated ${b[1]}`]],
    ["rid of its options", (body) => body[1].options.pop(), [...a, b[0], "int32 b /* in */ = 2;"]],
    ["changed in a computed field", (body) => (body[0].number.value = 7), [...a, ...b]],
  ])("comments stay when a field is %s", (_, edit, lines) => {
    expect(edited(proto3, file(...a, ...b), (tree) => edit(tree.body[0].body))).toBe(
      file(...lines),
    );
  });

  const value = (tree) => tree.statements[0].value;
  const z = { type: "Symbol", name: "z" };
  test.each([
    ["operators", "a + b /*c*/ * c;", (tree) => (value(tree).right.op = "<"), "a + (b /*c*/ < c);"],
    ["operators", "a * b + c;", (tree) => (value(tree).op = "^"), "(a * b) ^ c;"],
    ["operators", "((( a ))) + b;", (tree) => (value(tree).left.name = "x"), "((( x ))) + b;"],
    ["operators", "a-(b);", (tree) => (value(tree).op = "+"), "a+(b);"],
    ["operators", "a<-b;", (tree) => (value(tree).op = "-"), "a- -b;"],
    [
      "layers",
      "[ a ] b * c",
      (tree) =>
        (tree[1].sum.left = {
          type: "Add",
          left: { type: "Name", text: "x" },
          op: "+",
          right: { type: "Name", text: "y" },
        }),
      "[ a ]; (x+y) * c",
    ],
    ["layers", "[ a ] * b", (tree) => (tree[0].sum.right.text = "x"), "[ a ] * x"],
    [
      "chitchat",
      "; head\n\n(a) ; one\n",
      (tree) => tree.expressions.push(z),
      "; head\n\n(a) ; one\n\nz\n",
    ],
    ["chitchat", "; only\n", (tree) => tree.expressions.push(z), "; only\nz\n"],
    ["chitchat", "((a)(b))", (tree) => tree.expressions[0].items.fill(z), "(z z)"],
    ["chitchat", "^[] a", (tree) => (tree.expressions[0].parameters = null), "^ a"],
    [
      "ludus",
      "do a > b > c & why\n  > d",
      (tree) => tree.lines[0].steps.splice(1, 1),
      "do a > b\n  & why\n  > d",
    ],
    [
      "ludus",
      "fn { (x) -> 1 }",
      (tree) => (tree.lines[0].clauses[0].body.raw = "2"),
      "fn { (x) -> 2 }",
    ],
    [
      "ludus",
      "{\n  a & one\n}",
      (tree) => tree.lines[0].lines.push({ type: "Nil" }),
      "{\n  a & one\n  nil\n}",
    ],
    [
      "proto3",
      "syntax='proto3'; service S { rpc A (B) returns (C) { } }",
      (tree) => (tree.body[0].body[0].name = "X"),
      "syntax='proto3'; service S { rpc X (B) returns (C) { } }",
    ],
    [
      "classes",
      "struct A { a T; fn f() end ; b T; -- x\n}",
      (tree) => (tree.classes[0].name.text = "B"),
      "struct B { a T; fn f() end ; b T; -- x\n}",
    ],
  ])("%s: %j", (name, source, edit, text) => {
    expect(edited(modules[name], source, edit)).toBe(text);
  });

  test("comments move with the literals around an item", async () => {
    const module = await load(
      `%skip [ \\n]+
%comment "#" [^\\n]*
Switch = "{" ("case" labels:Label ";")* "}"
Label = name:[a-z]`,
      { printer: true },
    );
    const [first, second] = [
      "  # above a\n  case a; # after a\n",
      "  # above b\n  case b; # after b\n",
    ];
    expect(edited(module, `{\n${first}${second}}`, ({ labels }) => labels.reverse())).toBe(
      `{\n${second}${first}}`,
    );
  });

  const COMMENTS = `%comment "/*" [^*]* "*/"\n%comment "#" [^\\n]*\n%word \\w\ntoken name = [a-z]+\n`;

  test.each([`items:(Item?) ** ","`, `items:Item? ("," items:Item?)*`])(
    "a null in %s keeps its place and its comments",
    async (items) => {
      const module = await load(
        `%skip [ \\n]+\n${COMMENTS}List = "[" ${items} "]"\nItem = name:name`,
        { printer: true },
      );
      const item = { type: "Item", name: "z" };
      const list = (...lines) => `[\n  ${lines.join("\n  ")}\n]`;
      const lines = ["a, # one", ", # none", "b /* two */"];
      const spliced = (...change) =>
        edited(module, list(...lines), (tree) => tree.items.splice(...change));
      for (const index of [0, 1, 2])
        expect(spliced(index, 0, item)).toBe(list(...lines.toSpliced(index, 0, "z,")));
      expect(spliced(1, 0, null)).toBe(list(...lines.toSpliced(2, 0, ",")));
      expect(spliced(1, 1, item)).toBe(list(...lines.with(1, "z, # none")));
    },
  );

  test.each([
    ["SELECT a;", "SELECT a AND b FROM c ORDERBY d;"],
    ["Select a;", "Select a And b From c Orderby d;"],
    ["select /* FROM */ a;", "select a and b from c orderby d;"],
    ["select a OrderBy b;", "select a and b From c OrderBy d;"],
    ["", "select a and b From c orderBy d;"],
  ])("new keywords take their case from %j", async (source, added) => {
    const module = await load(
      `%skip " "+\n${COMMENTS}File = queries:(@Query ";")*
       Query = "select"i columns:id ++ "and"i (from table:id)? ("orderBy"i order:id)?
       token id = \\w+
       token from = "From"i !\\w`,
      { printer: true },
    );
    const query = { type: "Query", columns: ["a", "b"], table: "c", order: "d" };
    expect(edited(module, source, ({ queries }) => queries.push(query))).toBe(source + added);
  });

  test.each([
    [String.raw`" "+`, `lines:Line ++ "\\n"`, "c /*1*/ : /*2*/ d", "x:y\nlet /*1*/ /*2*/ c=d"],
    [String.raw`[ \n]+`, "lines:Line+", "c # 1\n : d", "x:y\nlet # 1\nc=d"],
  ])("a node that has no room for its comments leaves them outside: %#", async (...row) => {
    const [skip, lines, pair, text] = row;
    const module = await load(
      `%skip ${skip}\n${COMMENTS}File = ${lines}
       Line = "let"? pair:(Loose | Tight)
       Loose = key:name ":" value:name
       Tight skipping nothing = key:name "=" value:name`,
      { printer: true },
    );
    const edit = (tree) => (tree.lines[1].pair.type = "Tight");
    expect(edited(module, `x:y\nlet ${pair}`, edit)).toBe(text);
  });

  test.each([
    [String.raw`"\n"+`, "x:y\n# 1\n<c=d>\nz:z"],
    [String.raw`"\n"`, "x:y\n<c=d> # 1\nz:z"],
  ])("or else above or after its line, where lines end in %s", async (separator, text) => {
    const module = await load(
      `%skip " "+\n${COMMENTS}File = lines:(Loose | Angled) ++ (${separator})
       Angled skipping nothing = "<" pair:(Loose | Tight) ">"
       Loose = key:name ":" "\\n"? value:name
       Tight skipping nothing = key:name "=" value:name`,
      { printer: true },
    );
    const edit = (tree) => (tree.lines[1].pair.type = "Tight");
    expect(edited(module, "x:y\n<c: # 1\nd>\nz:z", edit)).toBe(text);
  });

  test("a root that is wrapped keeps the text around it", () => {
    const source = " { }\n";
    expect(json.print({ type: "Array", items: [json.parse(source)] }, { source })).toBe(" [{ }]\n");
  });

  test("the tree is left as it was", () => {
    const source = " [1] ";
    const tree: any = json.parse(source);
    tree.items.push(nine);
    const before = structuredClone(tree);
    json.print(tree, { source });
    expect(tree).toEqual(before);
  });

  test("a source that does not parse is a ParseError", () => {
    expect(() => json.print(nine as any, { source: "[" })).toThrow(json.ParseError);
  });
});

describe("small grammars", () => {
  const withSkip = (rules) =>
    load(`%skip [ \\n]+\n${rules}\ntoken name = [a-z]+\ntoken id = \\w+`, { printer: true });

  test("a token that runs to the end of its line gets a line break", async () => {
    const { parse, print } = await withSkip(
      `S = items:(Note | Word)*\nNote = text:note\nWord = text:name\ntoken note = "#" [^\\n]*`,
    );
    expect(print(parse("#x\na b #y"))).toBe("#x\na b#y");
  });

  test.each([
    [({ name }) => (name[0] = "y"), "age 3  name y   age 4"],
    [({ age }) => (age[1] = "5"), "age 3  name x   age 5"],
    [({ age }) => age.pop(), "age 3  name x"],
  ])("fields that take turns keep their order: %#", async (edit, text) => {
    const module = await withSkip(`Person = ("name" name:id | "age" age:id)*`);
    expect(edited(module, "age 3  name x   age 4", edit)).toBe(text);
  });

  test("a last item gets the end that it could do without", async () => {
    const module = await withSkip(
      `P = body:Stmt*\nStmt = expr:E (";" | !.)\nE = n:name -> Var | "(" @E ")"`,
    );
    const edit = ({ body }) => body.push({ type: "Stmt", expr: { type: "Var", n: "c" } });
    expect(edited(module, "a;b", edit)).toBe("a;b;c;");
  });

  test("what is added after a stray semicolon has a line of its own", () => {
    const source = 'syntax = "proto3";\nmessage A {\n};\n';
    const edit = ({ body }) => body.push({ type: "Message", name: "B" });
    expect(edited(proto3, source, edit)).toBe(`${source}message B{}\n`);
  });

  test("null and [] may be left out", () => {
    const [fieldType, number] = [
      { type: "Name", parts: ["t"] },
      { type: "Number", raw: "1" },
    ];
    expect(proto3.print({ type: "Field", fieldType, name: "a", number } as any)).toBe("t a=1;");
    expect(json.print({ type: "Array" })).toBe("[]");
  });

  test("text is parsed again only if the tree uses a part that is in doubt", async () => {
    const { parse, print, parses } = await withSkip(
      `%code { export const parses: string[] = []; }
       S = items:(Sure | Tested)*
       Sure = "<" text:name ">" seen:{ parses.push(text) }
       Tested = "[" !"x" text:name "]"`,
    );
    const [sure, tested] = [parse("<a>"), parse("<b>[c]")];
    expect([print(sure), print(tested)]).toEqual(["<a>", "<b>[c]"]);
    expect(parses).toEqual(["a", "b", "b"]);
  });
});

describe("refusals", () => {
  const source = 'syntax = "proto3"; message A { string a = 1; }';
  test.each([
    [(field) => (field.name = "1a"), 'Field.name: the grammar does not allow "1a" there'],
    [(field) => delete field.name, "Field.name: the grammar does not allow undefined there"],
    [
      (field) => (field.label = "required"),
      'Field.label: the grammar does not allow "required" there',
    ],
    [(field) => (field.number.sign = "-"), 'Number.sign: the grammar does not allow "-" there'],
    [
      (field) => (field.fieldType.parts = []),
      "Name.parts: the grammar does not allow a list of 0 there",
    ],
    [
      (field) => field.options.push(field),
      "Field.options: the grammar does not allow a Field node there",
    ],
    [
      (field) => (field.type = "Feld"),
      'Message.body: the grammar does not allow the unknown type "Feld" there',
    ],
  ])("%#: a tree that no rule gives", (edit, message) => {
    const tree: any = proto3.parse(source);
    edit(tree.body[0].body[0]);
    expect(() => proto3.print(tree)).toThrow(new TypeError(`Cannot print ${message}`));
    expect(() => proto3.print(tree, { source })).toThrow(new TypeError(`Cannot print ${message}`));
  });

  test("a tree whose text would be read otherwise", () => {
    const edit = ({ expressions: [outer] }) => (outer.root = chitchat.parse("^b").expressions[0]);
    expect(() => edited(chitchat, "a.c", edit)).toThrow(
      "Cannot print Accessor.root: the grammar does not allow a Lambda node there",
    );
    expect(() =>
      edited(proto3, source, (tree) => (tree.syntax.version.raw = ['"proto2"'])),
    ).toThrow(
      "Cannot print String.raw: its text would not parse (This is a proto2 file; only proto3 is supported)",
    );
  });

  test("a tree that holds itself", () => {
    expect(() => edited(json, "[]", (tree) => tree.items.push(tree))).toThrow(
      "the tree holds itself",
    );
  });

  test.each([
    ["S = a:[a-z] { a }", "grammar.peg:1:14: error: A grammar with an action cannot be printed"],
    ['%state { 0 }\nS = "a"', "grammar.peg:1:9: error: A grammar with %state cannot be printed"],
  ])("the grammar %j", async (grammar, message) => {
    await expect(moduleText(grammar, { printer: true })).rejects.toThrow(message);
  });
});

describe("depth", { timeout: 120_000 }, () => {
  test("a chain longer than the stack is deep", () => {
    const source = `a${" .b".repeat(20_000)}`;
    const tree: any = chitchat.parse(source);
    expect(chitchat.print(tree)).toBe(source.replaceAll(" ", ""));
    let [node] = tree.expressions;
    while (node.root) node = node.root;
    node.name = "x";
    expect(chitchat.print(tree, { source })).toBe(`x${source.slice(1)}`);
  });

  test("nodes nested more deeply than the parser's stack allows", () => {
    let tree: any = { type: "Array", items: [] };
    for (let depth = 1; depth < 20_000; depth++) tree = { type: "Array", items: [tree] };
    expect(json.print(tree)).toBe("[".repeat(20_000) + "]".repeat(20_000));
  });

  test("nested arrays that are no nodes", () => {
    const source = `class A{a T=${"[".repeat(990)}x${"]".repeat(990)};}`;
    expect(modules.classes.print(modules.classes.parse(source))).toBe(source);
  });

  test("many places that each need a second try", () => {
    const source = "if(a){if(b)x;}else y;".repeat(100);
    expect(modules.operators.print(modules.operators.parse(source))).toBe(source);
  });
});
