import { expect, test } from "vitest";
import {
  characters,
  cut,
  group,
  label,
  NoAnswer,
  not,
  optional,
  pick,
  plus,
  reference,
  sequence,
  star,
} from "./grammar.js";
import { interpreter } from "./interpreter.js";
import { printGrammar } from "./print.js";

const rule = (name, ...alternatives) => ({ name, alternatives });
const spaced = (...rules) => ({ skip: [plus(" ")], rules });
const run = (grammar, input, request) => interpreter(grammar)(input, request);
const E = reference("E");
const bracketed = (s) => ({ ...s, action: "`(${[l, r].join(' ')})`" });

test("prints a grammar, with the brackets that it needs", () => {
  const list = { kind: "list", inner: not("a"), separator: characters("[,;]"), min: 1 };
  const first = { ...sequence(label("x", optional(star("a"))), cut, list), node: "N" };
  expect(printGrammar(spaced({ ...rule("S", first, sequence(pick("b"))), description: "s" }))).toBe(
    '%skip " "+\nS "s" = x:("a"*)? ^ !"a" ++ [,;] -> N | @"b"\n',
  );
});

test("a node spans its tokens, and leaves the gap after them to its caller", () => {
  const grammar = spaced(
    { ...rule("S", sequence(label("a", reference("A")), " ", "!")), skipping: "nothing" },
    rule("A", sequence(label("x", "a"), star(group(sequence(label("x", "b")))))),
  );
  const a = { type: "A", x: ["a", "b"], start: 0, end: 3 };
  expect(run(grammar, "a b !").value).toEqual({ type: "S", a, start: 0, end: 5 });
});

test("an error is at the furthest failure, unless a ^ came after it", () => {
  const far = sequence("a", "b", "c");
  expect(run(spaced(rule("S", far, sequence("a", "x"))), "a b ?")).toEqual({
    error: { start: 4, expected: ['"c"'] },
  });
  expect(run(spaced(rule("S", far, sequence("a", cut, "x"), sequence("a"))), "a b ?")).toEqual({
    error: { start: 2, expected: ['"x"'] },
  });
});

test("a description covers only a failure at its start", () => {
  const grammar = spaced({ ...rule("S", sequence("a", "b")), description: "pair" });
  expect(run(grammar, " ?").error).toEqual({ start: 1, expected: ["pair"] });
  expect(run(grammar, "a?").error).toEqual({ start: 1, expected: ['"b"'] });
});

test("a token fails at its start, or where it stopped after a ^", () => {
  const token = { ...rule("t", sequence("a", "b", cut, characters("\\d"))), token: true };
  const grammar = spaced(rule("S", sequence(reference("t"))), token);
  expect(run(grammar, "a?").error).toEqual({ start: 0, expected: ["t"] });
  expect(run(grammar, "ab?").error).toEqual({ start: 2, expected: ["digit"] });
});

test("comments are reported, and a broken one is the error", () => {
  const grammar = {
    ...spaced(rule("S", sequence("a"))),
    comment: [group(sequence("<", cut, ">"))],
  };
  expect(run(grammar, "<> a<>").comments).toEqual([
    { text: "<>", start: 0, end: 2 },
    { text: "<>", start: 4, end: 6 },
  ]);
  expect(run(grammar, "a <").error).toEqual({ start: 3, expected: ['">"'] });
});

test("a - b tries every alternative of b", () => {
  const excluded = group(sequence("a"), sequence("ab"));
  const name = { kind: "except", inner: plus(characters("[a-z]")), excluded };
  const grammar = { rules: [rule("S", sequence({ kind: "text", inner: name }))] };
  expect(["a", "ab", "abc"].map((input) => run(grammar, input).value)).toEqual([
    undefined,
    undefined,
    "abc",
  ]);
});

test("earlier operators bind tighter, and group to the left unless marked", () => {
  const grammar = spaced(
    rule(
      "E",
      { ...bracketed(sequence(label("l", E), "^", label("r", E))), right: true },
      bracketed(sequence(label("l", "-"), label("r", E))),
      bracketed(sequence(label("l", E), "+", label("r", E))),
      sequence(characters("\\d")),
    ),
  );
  expect(run(grammar, "1+2+3").value).toBe("((1 2) 3)");
  expect(run(grammar, "-1^2^-3+4").value).toBe("((- (1 (2 (- 3)))) 4)");
});

test("hidden left recursion grows a seed", () => {
  const longer = bracketed(sequence(optional("!"), label("l", E), label("r", "b")));
  expect(run(spaced(rule("E", longer, sequence("a"))), "abb").value).toBe("((a b) b)");
});

test("backtracking restores state but not what %setup declares", () => {
  const update = { kind: "update", code: "state + ++runs" };
  const second = { ...sequence(update, "b"), action: "[state, runs]" };
  const rules = [rule("S", sequence(update, "a"), second)];
  expect(run({ state: "10", setup: "let runs = 0", rules }, "b").value).toEqual([12, 2]);
});

test("a prefix may leave a rest, but not an unfinished one", () => {
  const grammar = spaced(rule("S", sequence("a", optional(group(sequence(".", "a"))))));
  expect(run(grammar, "a b", { prefix: true })).toEqual({ value: "a", end: 1, comments: [] });
  expect(run(grammar, "a .", { prefix: true }).error).toEqual({ start: 3, expected: ['"a"'] });
});

test("an exponential parse is given up", () => {
  const grammar = spaced(rule("E", sequence("(", E, "a"), sequence("(", E, "b"), sequence("x")));
  expect(() => run(grammar, "(".repeat(40))).toThrow(NoAnswer);
});
