// Finds a way through a print method: one that takes every field and, when reading, fits the source.

import type { Span } from "../api.js";
import type { Skipping } from "../generated.js";
import { isNode, isObject, keysOf, type Fields } from "../nodes.js";
import { COLLECTED, MAIN_SKIPPING, type Parser } from "../tree-generated.js";
import type { Original } from "./original.js";
import { Layout } from "./parts.js";
import type { Fallbacks, Form, Part, Precedence, Print, Scanner, Token } from "./parts.js";
import type { Precedent } from "./precedent.js";

/** How many combinations of choices are tried to find a way, and to find a better one. */
const MAX_TRIES = 1024;
const MAX_TRIES_TO_IMPROVE = 64;
const MAX_BRACKETS = 2;
/** Giving a node other brackets than it had outweighs any likeness of the text around it. */
const BRACKETS_COST = 16;
/** Arrays nested more deeply get a layout of their own, so that depth needs no stack. */
const MAX_INLINE_DEPTH = 8;

/** How far a print method has got: everything that going back to an earlier choice restores. */
export interface Progress {
  failed: boolean;
  last: Part | null;
  /** What the next part will have before it. */
  lead: Token[];
  list: string | null;
  gap: Skipping | null;
  spare: string;
  /** How many values each field has given, and all of them together. */
  taken: number[];
  takes: number;
  /** The brackets that are still to be put around the current value. */
  brackets: number;
  /** The precedence that the next value is given. */
  operand: Precedence | null;
  /** The place in the source, when reading. */
  pos: number;
  /** How far the parts stray from the source, and where the last one and the first value stood there. */
  cost: number;
  place: number;
  first: number | null;
}

/** Spreading would take several times as long. */
export function copyOf(at: Progress): Progress {
  const { failed, last, lead, list, gap, spare, taken, takes, brackets, operand, pos } = at;
  const { cost, place, first } = at;
  return {
    failed,
    last,
    lead,
    list,
    gap,
    spare,
    taken,
    takes,
    brackets,
    operand,
    pos,
    cost,
    place,
    first,
  };
}

const BEGINNING: Progress = {
  failed: false,
  last: null,
  lead: [],
  list: null,
  gap: null,
  spare: "",
  taken: [],
  takes: 0,
  brackets: 0,
  operand: null,
  pos: 0,
  cost: 0,
  place: -1,
  first: null,
};

/** The fields of the node or plain object that is being written. */
export interface Scope {
  fields: Fields;
  names: string[];
  prefix: string;
}

export abstract class Search {
  abstract readonly nodeTypes: Map<Print, string>;
  protected readonly parser: Parser;
  protected readonly original: Original | null;
  protected readonly fallbacks: Fallbacks;
  protected readonly layouts = new Map<unknown, Layout[]>();
  protected layout!: Layout;
  protected at!: Progress;
  protected scope!: Scope;
  /** The source, while a method follows it instead of writing. */
  protected reading: string | null = null;
  protected readingEnd = 0;
  /** What the node looked like in the source, while it is being written anew. */
  protected precedent: Precedent | null = null;
  /** The option to take at each choice, and how many choices lie behind. */
  protected plan: number[] = [];
  protected chosen = 0;
  /** How many ways to pass over. */
  protected variant = 0;
  protected value: unknown;
  protected depth = 0;
  protected key = "";
  protected mode = MAIN_SKIPPING;
  protected precedence: Precedence | null = null;
  protected isLead = false;
  /** How many brackets each value that was read had around it. */
  brackets = new Map<unknown, number>();

  constructor(parser: Parser, original: Original | null, fallbacks: Fallbacks) {
    this.parser = parser;
    this.original = original;
    this.fallbacks = fallbacks;
  }

  /** A parent takes its children on trust, and looks for another way if one is refused. */
  layOut(root: Layout): void {
    const pending = [root];
    for (let layout = pending.at(-1); layout; layout = pending.at(-1)) {
      const isStale = layout.parts.some(({ child }) => child?.state === "refused");
      if (layout.state === "new" || isStale) this.arrange(layout);
      const count = pending.length;
      for (const { child } of layout.parts) {
        if (child?.state === "new") pending.push(child);
        else if (child?.state === "open") {
          throw new TypeError(`Cannot print ${child.path}: the tree holds itself there`);
        }
      }
      if (pending.length > count) continue;
      if (layout.state === "open") layout.state = "done";
      pending.pop();
    }
  }

  /** Finds where the parts of a parsed value are in `span`; `skipping` is for the gaps around them. */
  read(layout: Layout, source: string, span: Span, skipping: Skipping | null): boolean {
    this.reading = source;
    // #if putItem
    this.readingEnd = span.end;
    // #end
    this.brackets = new Map();
    try {
      this.run(layout, span.start, skipping, () => {
        this.at.gap = skipping;
        if (this.nextStart() !== span.end) this.fail();
        this.at.gap = null;
        this.at.pos = span.end;
      });
    } catch (thrown) {
      // A left-recursive rule can be followed for ever without getting further.
      if (!(thrown instanceof RangeError)) throw thrown;
    }
    return layout.parts.length > 0;
  }

  protected arrange(layout: Layout): void {
    const { original } = this;
    const fallback = this.fallbacks.of(layout.value, layout.path);
    const old = fallback === "afresh" ? null : original?.readingOf(layout);
    layout.copy = (fallback === undefined && original?.keptSpan(layout)) || null;
    layout.parts = [];
    layout.blame = null;
    if (!layout.copy) {
      this.variant = typeof fallback === "number" ? fallback : 0;
      this.precedent = (this.variant === 0 && old) || null;
      this.run(layout, 0, null);
    }
    if (!layout.copy && layout.parts.length === 0 && this.precedent) {
      // Following the source may have led a repetition astray.
      this.precedent = null;
      this.run(layout, 0, null);
    }
    layout.state = layout.copy || layout.parts.length > 0 ? "open" : "refused";
  }

  protected run(layout: Layout, pos: number, gap: Skipping | null, finish?: () => void): void {
    const { value, print, type } = layout;
    this.layout = layout;
    this.value = type === "" ? layout : value;
    this.depth = 0;
    this.key = "";
    this.mode = MAIN_SKIPPING;
    this.precedence = layout.precedence;
    this.isLead = false;
    this.at = copyOf(BEGINNING);
    this.at.pos = pos;
    this.add("start", "", null);
    this.at.gap = gap;
    this.solve(() => {
      if (type !== "")
        this.takeAll(value as Fields, keysOf(value as Fields), () => this.call(print));
      else {
        this.at.operand = layout.precedence;
        this.put(value, print);
      }
      finish?.();
      this.add("end", "", null);
    });
    if (this.at.failed) return;
    for (let part = this.at.last; part; part = part.previous) layout.parts.push(part);
    layout.parts.reverse();
  }

  /** Runs `body` with other choices until it succeeds; near an edit, until it is most like the source. */
  protected solve(body: () => void, keepsOrder = false): void {
    const { at: before, plan, chosen, precedent } = this;
    if (before.failed) return;
    let best: Progress | null = null;
    let found = 0;
    this.plan = [];
    for (let tries = 0; tries < (best ? MAX_TRIES_TO_IMPROVE : MAX_TRIES); tries++) {
      this.at = copyOf(before);
      this.chosen = 0;
      if (keepsOrder) this.at.first = null;
      body();
      const { at } = this;
      if (!at.failed) {
        const isBetter: boolean =
          !best ||
          (precedent
            ? ((keepsOrder && (at.first ?? Infinity) - (best.first ?? Infinity)) ||
                at.cost - best.cost) < 0
            : found === this.variant);
        if (isBetter) best = at;
        if (precedent ? at.cost === before.cost && !keepsOrder : found++ === this.variant) break;
      }
      const last = this.plan.pop();
      if (last === undefined) break;
      this.plan.push(last + 1);
    }
    this.at = best ?? copyOf(before);
    if (!best) this.fail();
    this.plan = plan;
    this.chosen = chosen;
  }

  /** Takes the planned option, or else the next that succeeds. */
  protected branch(count: number, take: (option: number) => void): void {
    const { at: before, plan, chosen } = this;
    if (before.failed) return;
    for (let option = plan[chosen] ?? 0; option < count; option++) {
      plan[chosen] = option;
      this.at = copyOf(before);
      this.chosen = chosen + 1;
      take(option);
      // A choice inside may have options left, to which `solve` comes back.
      if (!this.at.failed || plan.length > chosen + 1) return;
    }
    plan.length = this.chosen = chosen;
    this.fail();
  }

  protected fail(): void {
    this.at.failed = true;
  }

  protected call(method: Print, value?: unknown): void {
    method.call(this, value);
  }

  protected takeAll(fields: Fields, names: string[], body: () => void): void {
    const { scope, key: prefix } = this;
    const { taken } = this.at;
    this.scope = { fields, names, prefix };
    this.at.taken = names.map(() => 0);
    body();
    for (const [index, name] of names.entries()) {
      const value = fields[name] ?? null;
      const count = this.at.taken[index] ?? 0;
      if (this.at.failed || value === null || count === Infinity) continue;
      if (Array.isArray(value) && count === value.length) {
        if (count > 0 || COLLECTED.has(`${fields["type"] ?? ""}.${name}`)) continue;
      }
      const path = this.layout.pathOf(`${prefix}.${name}`);
      if (!this.layout.blame?.path.startsWith(path) && !this.wasRefused(value, count)) {
        this.accuse(path, value, 0.9);
      }
      this.fail();
    }
    this.at.taken = taken;
    this.scope = scope;
  }

  protected wasRefused(value: unknown, count: number): boolean {
    const next: unknown = Array.isArray(value) ? value[count] : value;
    return this.layouts.get(next)?.some(({ state }) => state === "refused") ?? false;
  }

  protected accuse(path: string, value: unknown, bonus = 0): void {
    const progress = this.at.takes + bonus;
    if (progress > (this.layout.blame?.progress ?? -1))
      this.layout.blame = { path, value, progress };
  }

  /** Writes a value that stands inside the current one, or the current one inside other text. */
  protected put(value: unknown, form: Form): void {
    if (this.at.failed) return;
    const { value: outer, precedence, isLead } = this;
    this.precedence = this.at.operand;
    this.at.operand = null;
    if (value === outer) this.apply(value, form);
    else {
      this.value = value;
      this.isLead = false;
      this.depth++;
      // #if bracketed
      this.applyInFewestBrackets(value, form);
      // #end
      // #if !bracketed
      this.apply(value, form);
      // #end
      this.depth--;
      if (this.at.failed) this.accuse(this.layout.pathOf(this.key), value);
    }
    this.value = outer;
    this.precedence = precedence;
    this.isLead = isLead;
  }

  /** Brackets that the source has stay, though, even if they are not needed. */
  protected applyInFewestBrackets(value: unknown, form: Form): void {
    const { brackets } = this.at;
    const least = this.fallbacks.of(value, this.layout.pathOf(this.key)) === "brackets" ? 1 : 0;
    const origin = this.original?.originOf(value);
    const old = this.precedent?.brackets.get(origin ?? value) ?? 0;
    const counts = [Math.max(least, old), 0, 1, MAX_BRACKETS].filter(
      (count, index, all) => count >= least && all.indexOf(count) === index,
    );
    this.branch(this.reading === null ? counts.length : 1, (option) => {
      if (this.reading !== null) this.brackets.delete(value);
      if (origin && option > 0) this.at.cost += BRACKETS_COST;
      this.at.brackets = this.reading === null ? (counts[option] ?? 0) : MAX_BRACKETS;
      this.apply(value, form);
    });
    this.at.brackets = brackets;
  }

  protected apply(value: unknown, form: Form): void {
    if (typeof form !== "function") {
      if (form?.includes(value as string)) this.addValue(value as string, null);
      else if (form !== null || (value ?? null) !== null) this.fail();
      return;
    }
    const type = this.nodeTypes.get(form);
    if (type !== undefined) {
      return isObject(value) && value["type"] === type
        ? this.addChild(value, form, type)
        : this.fail();
    }
    const isDeep = this.depth > MAX_INLINE_DEPTH && this.reading === null && !this.precedent;
    // A closure is made anew each time, so its layout could not be found again.
    const isMethod = isDeep && form.name in this && this.at.brackets === 0;
    if (isMethod && isObject(value) && !isNode(value)) this.addChild(value, form, "");
    else form.call(this, value);
  }

  protected addChild(value: Fields, print: Print, type: string): void {
    const { precedence, reading } = this;
    const isAlike = ({ print: own, precedence: other }: Layout): boolean =>
      own === print &&
      other?.levels === precedence?.levels &&
      other?.limit === precedence?.limit &&
      other?.following === precedence?.following;
    let child = this.layouts.get(value)?.find(isAlike);
    if (!child) {
      child = new Layout(value, print, type, precedence);
      child.path = type === "" ? this.layout.pathOf("") : this.layout.pathOf(this.key);
      if (!this.layouts.get(value)?.push(child)) this.layouts.set(value, [child]);
    }
    if (child.state === "refused") {
      const { path = child.path, value: culprit = value, progress = 0 } = child.blame ?? {};
      this.accuse(path, child.blame ? child.blame.value : culprit, 1 - 1 / (progress + 2));
      return this.fail();
    }
    if (this.precedent && this.original?.changesForm(child)) this.at.cost++;
    if (reading === null) return this.addValue("", null, child);
    const { start, end } = this.original?.spanOf(value) ?? { start: 0, end: 0 };
    if (start < end && start !== this.at.pos && start !== this.nextStart()) return this.fail();
    this.add(this.key, "", null, child, start < end ? { start, end } : undefined);
  }

  protected addValue(text: string, scanner: Scanner | null, child: Layout | null = null): void {
    if (this.at.brackets > 0 && this.reading === null) return this.fail();
    this.add(this.key, text, scanner, child);
  }

  protected add(
    key: string,
    text: string,
    scanner: Scanner | null,
    child: Layout | null = null,
    span?: Span,
  ): void {
    const { at, reading, original } = this;
    if (at.failed) return;
    const { last: previous, lead, list, gap, spare } = at;
    const start = span?.start ?? (text === "" ? at.pos : this.nextStart());
    const end = span?.end ?? start + text.length;
    if (reading !== null) {
      if (!reading.startsWith(text, start)) return this.fail();
      if (end > at.pos) at.brackets = MAX_BRACKETS;
      at.pos = end;
    }
    if (end > start || (child && reading === null)) at.gap = this.mode;
    at.spare = "";
    if (this.isLead) {
      at.lead = [...lead, { text, scanner, gap, spare }];
      return;
    }
    const identity =
      original && (child ? (original.originOf(child.value) ?? child.value) : `${key} ${text}`);
    at.last = { text, scanner, gap, spare, start, end, key, identity, child, lead, list, previous };
    this.precedent?.follow(at.last, at);
    if (lead.length > 0) at.lead = [];
    at.list = null;
  }

  protected nextStart(): number {
    const { gap, pos } = this.at;
    return this.reading === null || gap === null
      ? pos
      : this.parser.endOfGap(gap, this.reading, pos);
  }
}
