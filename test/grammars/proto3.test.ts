import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse, parseTolerant } from "../../grammars/proto3.js";
import {
  googleProtoPaths,
  ourOutline,
  protobufjsOutline,
  readIfProto3,
} from "../../scripts/proto3-comparison.js";
import { failure, sketch } from "./sketch.js";

const SYNTAX = 'syntax = "proto3";\n';
const declarations = (source) => parse(SYNTAX + source).body;
const member = (source) => declarations(`message M { ${source} }`)[0].body[0];
const optionValue = (source) => declarations(`option o = ${source};`)[0].value;

describe("trees", () => {
  test("a whole file, with positions", () => {
    expect(parse(`${SYNTAX}message A { B c = 1; }\n`)).toEqual({
      type: "File",
      syntax: {
        type: "Syntax",
        version: { type: "String", raw: ['"proto3"'], value: "proto3", start: 9, end: 17 },
        start: 0,
        end: 18,
      },
      body: [
        {
          type: "Message",
          name: "A",
          body: [
            {
              type: "Field",
              label: null,
              fieldType: { type: "Name", root: null, parts: ["B"], text: "B", start: 31, end: 32 },
              name: "c",
              number: { type: "Number", sign: null, raw: "1", value: 1, start: 37, end: 38 },
              options: [],
              start: 31,
              end: 39,
            },
          ],
          start: 19,
          end: 41,
        },
      ],
      start: 0,
      end: 41,
    });
  });

  test.each([
    ['import "a.proto";', "[Import(String(a.proto))]"],
    ['import public "a" ".proto";', "[Import(modifier: public, path: String(a.proto))]"],
    ["import weak 'a';", "[Import(modifier: weak, path: String(a))]"],
    ["package a . /* gap */ message;", "[Package(a.message)]"],
    [";message _A {};;", "[Empty, Message(_A), Empty, Empty]"],
    ["option (.a.b) . c.(d) = E;", "[Option(name: (.a.b).c.(d), value: Identifier(E))]"],
    [
      "extend .a.B { C d = 1;; }",
      "[Extend(extendee: .a.B, body: [Field(fieldType: C, name: d, number: Number(1)), Empty])]",
    ],
    [
      "enum E { A = -0x10 [b = true]; }",
      "[Enum(name: E, body: [EnumValue(name: A, number: Number(value: -16, sign: -), options: [Option(name: b, value: Boolean(true))])])]",
    ],
    [
      "enum E { option = 0; option a = 1; reserved = 1; reserved 2; }",
      "[Enum(name: E, body: [EnumValue(name: option, number: Number(0)), Option(name: a, value: Number(1)), EnumValue(name: reserved, number: Number(1)), Reserved([Range(Number(2))])])]",
    ],
    [
      "service S { rpc A(stream B) returns (stream); }",
      "[Service(name: S, body: [Rpc(name: A, request: Payload(stream: stream, messageType: B), response: Payload(stream))])]",
    ],
    [
      "service S { rpc A(B) returns (stream.C) { option d = 1; } }",
      "[Service(name: S, body: [Rpc(name: A, request: Payload(B), response: Payload(stream: stream, messageType: .C), body: [Option(name: d, value: Number(1))])])]",
    ],
  ])("%s", (source, tree) => expect(sketch(declarations(source))).toBe(tree));

  test.each([
    ["string message = 1;", "Field(fieldType: string, name: message, number: Number(1))"],
    ["message message = 1;", "Field(fieldType: message, name: message, number: Number(1))"],
    ["optional a = 1;", "Field(fieldType: optional, name: a, number: Number(1))"],
    ["optional A b = 1;", "Field(label: optional, fieldType: A, name: b, number: Number(1))"],
    ["optional.Foo a = 1;", "Field(label: optional, fieldType: .Foo, name: a, number: Number(1))"],
    [
      "repeated optional.Foo a = 1;",
      "Field(label: repeated, fieldType: optional.Foo, name: a, number: Number(1))",
    ],
    ["map a = 010;", "Field(fieldType: map, name: a, number: Number(8))"],
    ["stream . a _b = 0x1F;", "Field(fieldType: stream.a, name: _b, number: Number(31))"],
    [
      "map<string, .a.B> c = 1 [d = 2, (e) = 3];",
      "MapField(keyType: string, valueType: .a.B, name: c, number: Number(1), options: [Option(name: d, value: Number(2)), Option(name: (e), value: Number(3))])",
    ],
    [
      "oneof a { option b = 1; C d = 2; }",
      "Oneof(name: a, body: [Option(name: b, value: Number(1)), Field(fieldType: C, name: d, number: Number(2))])",
    ],
    ["message A { enum B {} }", "Message(name: A, body: [Enum(B)])"],
    [
      "reserved 1, 2 to 3, 4 to max;",
      "Reserved([Range(Number(1)), Range(from: Number(2), to: Number(3)), Range(from: Number(4), to: max)])",
    ],
    ['reserved "a" "b", "c";', "Reserved([String(ab), String(c)])"],
  ])("%s", (source, tree) => expect(sketch(member(source))).toBe(tree));

  test.each([
    ["{}", "MessageValue"],
    [
      "{ a: 1, b: c; }",
      "MessageValue([Entry(key: Identifier(a), value: Number(1)), Entry(key: Identifier(b), value: Identifier(c))])",
    ],
    [
      "{ a <> b: {} }",
      "MessageValue([Entry(key: Identifier(a), value: MessageValue), Entry(key: Identifier(b), value: MessageValue)])",
    ],
    [
      "{ a: [1, 'b'] c [{}, <>] }",
      "MessageValue([Entry(key: Identifier(a), value: List([Number(1), String(b)])), Entry(key: Identifier(c), value: List([MessageValue, MessageValue]))])",
    ],
    ["{ [a.b]: [] }", "MessageValue([Entry(key: TypeKey(a.b), value: List)])"],
    [
      "{ [a.com/b.C] {} }",
      "MessageValue([Entry(key: TypeKey(host: a.com, name: b.C), value: MessageValue)])",
    ],
  ])("the value %s", (source, tree) => expect(sketch(optionValue(source))).toBe(tree));

  test.each(["foo.bar", "inf.true . x"])("an option's value may be the name %s", (name) => {
    expect(optionValue(name)).toMatchObject({ type: "Identifier", name });
  });

  test("a line comment runs past a lone carriage return, as buf reads it", () => {
    const comments = [];
    const source = `${SYNTAX}// a\rmessage M {}\r\nmessage N {}`;
    const { body } = parse(source, { onComment: ({ text }) => comments.push(text) });
    expect([sketch(body), comments]).toEqual(["[Message(N)]", ["// a\rmessage M {}"]]);
  });

  test("comments of both kinds may stand between any two tokens", () => {
    const tokens = "message A { map < a , . b . c > d = 1 [ ( e ) . f = - 2 ] ; }".split(" ");
    const comments = [];
    const { body } = parse(SYNTAX + tokens.join("/* a */// b\n"), {
      onComment: ({ text }) => comments.push(text),
    });
    expect(sketch(body)).toBe(sketch(declarations(tokens.join(" "))));
    expect(comments).toEqual(tokens.slice(1).flatMap(() => ["/* a */", "// b"]));
  });
});

describe("decoded values", () => {
  test.each([
    ["0", 0],
    ["019.5", 19.5],
    ["017", 15],
    ["0XfF", 255],
    ["- 0x10", -16],
    ["+1.", 1],
    [".5e+1", 5],
    ["1E-2", 0.01],
    ["inf", Infinity],
    ["-Infinity", -Infinity],
    ["nan", NaN],
    ["-nan", NaN],
    ["false", false],
    [String.raw`"\a\b\f\n\r\t\v\\\'\"\?"`, "\x07\b\f\n\r\t\v\\'\"?"],
    [String.raw`'\0\101\1011\x41\X9'`, "\0AA1A\t"],
    [String.raw`"\u00e9\U0001F600"`, "é😀"],
    [String.raw`"\303" "\251"`, "é"],
    [String.raw`"\1" "2"`, "\x012"],
    [String.raw`"\377\376"`, "ÿþ"],
    [String.raw`"%41\x2541\u002541\\x41"`, "%41%41%41\\x41"],
    [`"it's" ' "so"'`, `it's "so"`],
  ])("%s", (source, value) => expect(optionValue(source).value).toBe(value));
});

describe("wrong input", () => {
  test.each([
    [
      'syntax = "proto2";\nmessage A { required int32 b = 1; }',
      "1:10: This is a proto2 file; only proto3 is supported",
    ],
    [
      'edition = "2023";\nmessage A { reserved b; }',
      "1:1: This is an editions file; only proto3 is supported",
    ],
    [
      "// No syntax.\npackage a;\nmessage A { required int32 b = 1; }",
      '2:1: A file that does not begin with syntax = "proto3"; is proto2; only proto3 is supported',
    ],
    ['syntax = "proto4";', '1:10: This is a "proto4" file; only proto3 is supported'],
  ])("another kind of file gets one error: %j", (source, message) => {
    expect(failure(parse, source)).toBe(message);
    expect(parseTolerant(source).errors.map((error) => error.message)).toEqual([message]);
  });

  test.each([
    [
      "mesage A {}",
      '2:1: Expected declaration or end of input but found "mesage"; did you mean "message"?',
    ],
    ["import a;", '2:8: Expected string, "public" or "weak" but found "a"'],
    ["package .a;", '2:9: Expected name but found "."'],
    ["message {}", '2:9: Expected name but found "{"'],
    ["message A { int32 b = 1 }", '2:25: Expected ";" or "[" but found "}"'],
    ["message A { int32 b 1; }", '2:21: Expected "=" but found "1"'],
    ["message A { int32 = 1; }", '2:19: Expected name or "." but found "="'],
    ["message A { int32 b = -1; }", '2:23: Expected field number but found "-"'],
    ["message A { int32 b = 08; }", '2:23: Expected field number but found "08"'],
    ["message A { int32 b = 1 []; }", '2:26: Expected option name but found "]"'],
    [
      "message A { int32 b = 1;",
      '2:25: Expected field or "}" but found end of input; the "{" opened at 2:11 is not closed',
    ],
    ["message A { required int32 b = 1; }", "2:13: proto3 has no required fields"],
    ["message A { extensions 1 to 9; }", "2:13: proto3 has no extension ranges"],
    [
      "message A { oneof b { repeated C d = 1; } }",
      "2:23: A field in a oneof cannot be optional or repeated",
    ],
    ["message A { map<string> b = 1; }", '2:23: Expected "," or "." but found ">"'],
    ["message A { reserved b; }", '2:22: Expected integer, string or ";" but found "b"'],
    ['message A { reserved 1, "b"; }', "2:25: Expected integer but found '\"'"],
    ["message A { reserved 1to 2; }", '2:22: Expected integer, string or ";" but found "1to"'],
    ["enum A { B = 1.5; }", '2:15: Expected ";" or "[" but found "."'],
    ["service A { rpc B(C) (D); }", '2:22: Expected "returns" but found "("'],
    ["service A { rpc B() returns (D); }", '2:19: Expected type but found ")"'],
    ["option a = ;", '2:12: Expected value but found ";"'],
    ["option a = [1];", '2:12: Expected value but found "["'],
    ["option a = { b 1 };", '2:16: Expected ":", "<", "[" or "{" but found "1"'],
    ["option a = { b: [1,] };", '2:20: Expected value but found "]"'],
    ['option a = "b\\q";', '2:15: Expected escape sequence but found "q"'],
    [
      'option a = "\\U00110000";',
      '2:15: Expected eight hex digits up to 0010FFFF but found "00110000"',
    ],
    [
      'option a = "b;\n',
      '2:15: Expected \'"\' but found "\\n"; the string opened at 2:12 is not closed',
    ],
    [
      "/* open",
      '2:8: Expected "*/" but found end of input; the comment opened at 2:1 is not closed',
    ],
  ])("%j", (source, message) => expect(failure(parse, SYNTAX + source)).toBe(message));

  test("recovery keeps the fields and declarations around each mistake", () => {
    const { value, errors } = parseTolerant(
      `${SYNTAX}message A {\n  B c = 1\n  B d = ;\n  B e = 3;\n}\nenum F { G = 0; }`,
    );
    expect(errors.map((error) => error.message)).toEqual([
      '4:3: Expected ";" or "[" but found "B"',
      '4:9: Expected field number but found ";"',
    ]);
    const names = (nodes) => nodes.flatMap((node) => node.name ?? []);
    expect(names(value.body)).toEqual(["A", "F"]);
    expect(names(value.body[0].body)).toEqual(["c", "e"]);
  });
});

describe("other parsers", () => {
  test("a file of tricky forms that buf accepts", () => {
    const path = "test/grammars/proto3-tricky.proto";
    const buf = spawnSync(
      "node_modules/.bin/buf",
      ["build", path, "--exclude-imports", "--exclude-source-info", "-o", "-#format=json"],
      { encoding: "utf8" },
    );
    expect(buf.stderr).toBe("");
    const theirs = JSON.parse(buf.stdout).file[0].messageType.map(({ name, field = [] }) => [
      name,
      field.map(({ name, number }) => [name, number]),
    ]);

    const fields = (node) =>
      node.type === "Oneof"
        ? node.body.flatMap(fields)
        : node.number
          ? [[node.name, node.number.value]]
          : [];
    const ours = parse(readFileSync(path, "utf8"))
      .body.filter((node) => node.type === "Message")
      .map(({ name, body }) => [name, body.flatMap(fields)]);
    expect(ours).toEqual(theirs);
  }, 30_000);

  test("every 40th file of google-proto-files declares what protobufjs finds", () => {
    const sample = googleProtoPaths()
      .filter((_, index) => index % 40 === 0)
      .map((path) => [path, readIfProto3(path)])
      .filter(([, source]) => source !== undefined);
    expect(sample.length).toBeGreaterThan(190);
    for (const [path, source] of sample) {
      expect(ourOutline(source), path).toEqual(protobufjsOutline(source));
    }
  }, 30_000);
});
