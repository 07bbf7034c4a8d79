// Turns the log of a parse into tokens, wishes for the gaps, and the stretches that group or indent.
// Gap number n is the one before token number n.

import type { Entry } from "../base/log.js";
import { ROLES } from "./generated.js";
import {
  BREAKS_SECOND,
  CHAINS,
  CLOSES,
  HANGS,
  HAS_HEAD,
  HINT_INDENT,
  HINT_WRAP,
  HUGS,
} from "./roles.js";
import { INDENTS, IS_CLOSER, IS_GROUP, IS_NODE, IS_OPENER, IS_TEXT, IS_TOKEN } from "./roles.js";
import { KEPT, OPENS, SOFT, type Role } from "./roles.js";

/** The gaps from `from` to `to`, both included. */
export interface Stretch {
  from: number;
  to: number;
  shape: number;
  /** The next one that begins at the same gap; outer ones come first. */
  inner: Stretch | undefined;
  isBroken: boolean;
  isIndenting: boolean;
  /** The first gap in it that is sure to break; past `to` if there is none. */
  firstBreak: number;
}

export interface Outline {
  source: string;
  /** The number of tokens. */
  count: number;
  starts: Int32Array;
  ends: Int32Array;
  roleIds: Int32Array;
  wishes: Int32Array;
  /** The outermost stretch that begins at each gap. */
  stretches: (Stretch | undefined)[];
  /** For each gap with %wrap, the node that it waits for. */
  wraps: Map<number, Stretch>;
}

export class Outliner {
  readonly outline: Outline;
  /** The first token and the role of each part that no larger one has taken in yet. */
  private readonly firsts: number[] = [];
  private readonly roles: Role[] = [];
  private size = 0;
  /** Gaps with %wrap that no node has taken in yet. */
  private readonly unclaimed: number[] = [];

  constructor(source: string, entries: Entry[]) {
    const table = () => new Int32Array(entries.length + 1);
    const [starts, ends, roleIds, wishes] = [table(), table(), table(), table()];
    const stretches: Outline["stretches"] = [];
    stretches.length = entries.length + 1;
    this.outline = { source, count: 0, starts, ends, roleIds, wishes, stretches, wraps: new Map() };
    for (const entry of entries) if (entry.start < entry.end) this.add(entry);
    const { count } = this.outline;
    starts[count] = source.length;
    if (count > 1) this.claimWraps(0, count - 1);
  }

  private add({ id, start, end }: Entry): void {
    const { outline, firsts, roles } = this;
    const role = ROLES[id] as Role;
    let place = this.size;
    let first = outline.count;
    if (role.shape & IS_TOKEN) {
      outline.starts[first] = start;
      outline.ends[first] = end;
      outline.roleIds[outline.count++] = id;
    } else {
      while (place > 0 && (outline.starts[firsts[place - 1] ?? 0] ?? 0) >= start) place--;
      if (place === this.size) return;
      first = firsts[place] ?? 0;
      if (place + 1 < this.size) this.join(role, place);
    }
    const last = outline.count - 1;
    if (role.shape & IS_GROUP && first < last)
      this.addStretch(first + 1, last, role.shape & ~(INDENTS | HINT_INDENT | IS_OPENER));
    if (role.shape & IS_NODE && first < last) this.claimWraps(first, last);
    if (role.shape & IS_TEXT) outline.wishes.fill(KEPT, first + 1, last + 1);
    if (role.shape & (INDENTS | HINT_INDENT))
      this.addStretch(first, last, role.shape & (INDENTS | HINT_INDENT));
    if (role.first) this.wish(first, role.first);
    if (role.last) this.wish(last + 1, role.last);
    firsts[place] = first;
    roles[place] = role;
    this.size = place + 1;
  }

  /** Gives their wishes to the gaps between the parts from `place` on. */
  private join(role: Role, place: number): void {
    const { outline, firsts, roles, size } = this;
    let openers: number[] | undefined;
    for (let index = place; index < size; index++) {
      const [own, gap] = [roles[index] as Role, firsts[index] ?? 0];
      if (index > place) this.wish(gap, role.inside | own.before | (roles[index - 1]?.after ?? 0));
      if (own.shape & IS_OPENER) openers = [...(openers ?? []), index];
      const opener = own.shape & IS_CLOSER ? openers?.pop() : undefined;
      if (opener === undefined) continue;
      const [from, shape] = [(firsts[opener] ?? 0) + 1, (roles[opener]?.shape ?? 0) & HUGS];
      this.wish(from, OPENS);
      this.wish(gap, CLOSES);
      this.addStretch(from, gap, shape | IS_OPENER | IS_GROUP | HANGS);
    }
    const from = (firsts[place] ?? 0) + 1;
    if (role.shape & HAS_HEAD && firsts[place + 1] === from)
      outline.wishes[from] = (outline.wishes[from] ?? 0) & ~SOFT;
    if (role.shape & BREAKS_SECOND) this.wish(firsts[place + 1] ?? 0, SOFT);
    for (const index of role.shape & CHAINS ? [place, size - 1] : []) {
      // The larger chain takes its place.
      const gap = (firsts[index] ?? 0) + 1;
      const chain = roles[index] === role ? outline.stretches[gap] : undefined;
      if (chain && chain.shape & CHAINS) outline.stretches[gap] = chain.inner;
    }
  }

  private wish(gap: number, bits: number): void {
    const { wishes } = this.outline;
    wishes[gap] = (wishes[gap] ?? 0) | bits;
    if (bits & HINT_WRAP) this.unclaimed.push(gap);
  }

  private addStretch(from: number, to: number, shape: number): Stretch {
    const { stretches } = this.outline;
    const inner = stretches[from];
    const stretch = {
      from,
      to,
      shape,
      inner,
      isBroken: false,
      isIndenting: false,
      firstBreak: 0,
    };
    stretches[from] = stretch;
    return stretch;
  }

  /** A hint at a node's very edge is left to the node around it. */
  private claimWraps(first: number, last: number): void {
    const { unclaimed } = this;
    let from = unclaimed.length;
    while (from > 0 && (unclaimed[from - 1] ?? 0) >= first) from--;
    let node: Stretch | undefined;
    for (const gap of unclaimed.splice(from)) {
      if (gap === first || gap > last) unclaimed.push(gap);
      else {
        node ??= this.addStretch(first + 1, last, IS_NODE);
        this.outline.wraps.set(gap, node);
      }
    }
  }
}
