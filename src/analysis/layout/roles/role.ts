// A term's part in the layout. templates/format/roles.ts says what each of these names means.

import type { Term } from "../../terms/ir.js";
import { coreOf } from "./surroundings.js";

export type Wish =
  | "TIGHT"
  | "GLUED"
  | "SOFT"
  | "LINE"
  | "OPENS"
  | "CLOSES"
  | "AFTER_PREFIX"
  | "BEFORE_POSTFIX"
  | "CALLEE"
  | "ARGUMENTS"
  | "BRACKET"
  | "AFTER_STATEMENT"
  | "NO_BREAK"
  | "SAME_KIND"
  | "KEPT"
  | `HINT_${"TIGHT" | "SPACE" | "WRAP" | "LINE"}`;

export type Shape =
  | `IS_${"TOKEN" | "LITERAL" | "OPENER" | "CLOSER" | "GROUP" | "NODE" | "TEXT"}`
  | "HUGS"
  | "JOINS"
  | "CHAINS"
  | "HANGS"
  | "INDENTS"
  | "HINT_INDENT"
  | "HAS_HEAD"
  | "BREAKS_SECOND";

export type Side = "first" | "last" | "before" | "after" | "inside";

export type Role = Partial<Record<Side, Wish[]>> & { shape?: Shape[] };

/** The roles so far. That of a label or an option is kept with the term inside it. */
export class Roles {
  readonly byTerm = new Map<Term, Role>();
  /** For a chain of operators, what tells it from chains of other levels. */
  readonly chains = new Map<Term, string>();

  of(term: Term): Role {
    const core = coreOf(term);
    const role = this.byTerm.get(core) ?? {};
    this.byTerm.set(core, role);
    return role;
  }

  wish(term: Term, side: Side, ...wishes: Wish[]): void {
    if (wishes.length > 0) (this.of(term)[side] ??= []).push(...wishes);
  }

  shape(term: Term, ...shapes: Shape[]): void {
    (this.of(term).shape ??= []).push(...shapes);
  }

  has(term: Term, shape: Shape): boolean {
    return this.byTerm.get(coreOf(term))?.shape?.includes(shape) ?? false;
  }
}
