// Questions about the parser's place that can be answered without moving from it.

import type { CharSet } from "../../grammar/char-set.js";
import type { Term, Terminal, TermOf } from "../terms/ir.js";
import { keyOf } from "./terminals.js";

export type Test =
  | { kind: "terminal"; terminal: Terminal }
  | { kind: "chars"; chars: CharSet }
  | { kind: "end" }
  /** `body` would match, as in `&body`. */
  | { kind: "ahead"; body: Term }
  /** An operator of this table that the caller's level allows. It notes its own misses. */
  | { kind: "operator"; term: TermOf<"operator"> }
  | { kind: "not"; test: Test }
  | { kind: "all" | "any"; parts: Test[] };

export const YES: Test = { kind: "all", parts: [] };
export const NO: Test = { kind: "any", parts: [] };

export function negation(test: Test): Test {
  if (test === YES || test === NO) return test === YES ? NO : YES;
  return test.kind === "not" ? test.test : { kind: "not", test };
}

export function allOf(...tests: Test[]): Test {
  return tests.includes(NO) ? NO : combined("all", tests, YES);
}

export function anyOf(...tests: Test[]): Test {
  return tests.includes(YES) ? YES : combined("any", tests, NO);
}

function combined(kind: "all" | "any", tests: Test[], neutral: Test): Test {
  const flat = tests.flatMap((test) => (test.kind === kind ? test.parts : [test]));
  const keyed = flat.map(
    (test) => [test.kind === "terminal" ? keyOf(test.terminal) : test, test] as const,
  );
  const parts = [...new Map(keyed).values()];
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}

export function optionsOf(test: Test): Test[] {
  return test.kind === "any" ? test.parts : [test];
}

/** The tests at the ends of this one. */
export function leavesOf(test: Test): Test[] {
  if (test.kind === "not") return leavesOf(test.test);
  return "parts" in test ? test.parts.flatMap(leavesOf) : [test];
}
