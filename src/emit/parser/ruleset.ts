// What the writers of all the rules of one class share.

import type { Rule, Term } from "../../analysis/terms/ir.js";
import type { Start } from "../../analysis/facts/starts.js";
import type { ValueType } from "../../analysis/values/values.js";
import type { Code } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";
import type { ModuleContext } from "../context.js";
import type { Parameter, Scope, Writer } from "./scope.js";

export interface Ruleset {
  readonly context: ModuleContext;
  /** The class, and the word with which the names of its rule methods begin. */
  readonly owner: string;
  readonly verb: string;
  /** The tokens that a rule tests before it takes them. */
  readonly testedTokens: Set<Rule>;
  /** The name of a method. Asked again with the same `key`, it gives the same one. */
  nameFor(key: string, candidates: () => string[]): string;
  /** A different number for each term. */
  numberOf(term: Term): number;
  callOf(rule: Rule, caller: Writer, scope: Scope): { name: string; args: Code[] };
  guardOf(start: Start, subject: string | null, rule: Rule): string;
}

/** What the writers of one rule's methods share. */
export interface RuleDraft {
  rule: Rule;
  /** What its methods are named after. */
  name: string;
  /** The methods for its parts, in the order in which they are first called. */
  parts: Map<string, Declaration | null>;
  /** Set while the one method for all uses of a rule with parameters is being written. */
  generic: Generic | null;
}

export interface Generic {
  parameterOf(term: Term): Parameter | undefined;
  /** The variables that its parts may need, with their types. */
  variables(): Map<string, string>;
  /** Such as `<Item>`, for a method with this signature. */
  typeParameters(signature: string[]): string;
  typeOf(term: Term): ValueType;
}
