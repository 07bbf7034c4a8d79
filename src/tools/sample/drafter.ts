// Draws drafts at random. It reads the grammar as if choices had no order and nothing looked ahead.

import { memoize } from "../../analysis/terms/graph.js";
import { skippedBy, termsIn } from "../../analysis/terms/ir.js";
import type { Program, Rule, Sequence, SkipMode, Term, TermOf } from "../../analysis/terms/ir.js";
import type { Openings } from "../../analysis/facts/openings.js";
import { has } from "../../grammar/char-set.js";
import { classHas } from "../../grammar/char-class.js";
import { Characters } from "./characters.js";
import { write, type Draft, type Gap } from "./draft.js";
import { hintsOf, keywordsOf, literalsIn } from "./hints.js";
import type { Random } from "./random.js";
import type { Route } from "./routes.js";
import type { SizeOf } from "./sizes.js";
import { LAYOUT } from "./spellings.js";

/** How much larger than the smallest text the parts that share it may still become. */
interface Allowance {
  spare: number;
  /** Takes a space wherever a class has one. */
  isPlain: boolean;
}

export interface DrafterContext {
  program: Program;
  openings: Openings;
  sizeOf: SizeOf;
  random: Random;
  /** Texts for each type of token that a %scanner gives. */
  spellings: Map<string, string[]>;
  isMark(term: Term): boolean;
  /** Whether a term is an alternative that no sample has yet. */
  isWanted(term: Term): boolean;
}

const TOKEN_SPARE = 12;
const COMMENT_SPARE = 24;
const MAX_ROUNDS = 8;

export class Drafter {
  /** The way that the drafts drawn from now on must take. */
  route: Route = [];
  /** Whether tokens and gaps stay as short as they can be. */
  isTerse = false;
  private readonly context: DrafterContext;
  private readonly characters = new Characters();
  private readonly hintsOf = memoize((sequence: Sequence) => {
    const own = hintsOf(sequence, this.context.isMark);
    const hasPredicate = sequence.items.some(
      (item) => item.kind === "predicate" && !this.context.isMark(item),
    );
    if (own.length > 0 || !hasPredicate) return own;
    // The predicate may leave its work to a function.
    const { code, setup } = this.context.program.grammar;
    return [...code, ...setup].flatMap(literalsIn);
  });
  private readonly keywords: string[];
  private readonly keywordsLike = memoize((token: Rule): string[] => {
    const { chars } = this.context.openings.first(token.body);
    return this.keywords.filter((word) => has(chars, word.charCodeAt(0)));
  });
  private readonly skippable = memoize((mode: SkipMode): Term[] => {
    const { program, sizeOf } = this.context;
    const terms = typeof mode === "string" ? skippedBy(program, mode) : [mode.body];
    return terms.filter((term) => sizeOf(term) < Infinity);
  });
  private readonly lineBreakIn = memoize((mode: SkipMode): string => {
    const spaces = this.skippable(mode).filter((term) => !this.isComment(term));
    return spaces.some((term) => mayWrite(term, "\n", new Set())) ? "\n" : "";
  });

  constructor(context: DrafterContext) {
    this.context = context;
    this.keywords = keywordsOf(context.program);
  }

  /** A draft of the rule, and how much of `spare` it has left unused. */
  draw(rule: Rule, spare: number): { draft: Draft; unused: number } {
    const draft = this.root(rule.body, rule.skipping);
    return { draft, unused: this.redraw(draft, spare) };
  }

  redraw(draft: Draft, spare: number, isPlain = false): number {
    const { random } = this.context;
    const allowance = { spare, isPlain };
    if (draft.parent) draft.gap = this.gap(draft.parent.skipping);
    // In random order, so that the first parts do not use up the allowance.
    const pending: [Draft, Allowance][] = [[draft, allowance]];
    while (pending.length > 0) {
      const index = random.below(pending.length);
      const [next, shared] = pending[index] as [Draft, Allowance];
      pending[index] = pending.at(-1) as [Draft, Allowance];
      pending.pop();
      const isToken = next.term.kind === "call" && next.term.rule.isToken;
      const own = isToken && !isPlain ? this.tokenAllowance() : shared;
      this.fill(next, own);
      for (const part of next.parts) pending.push([part, own]);
    }
    return allowance.spare;
  }

  gap(mode: SkipMode): Gap | null {
    const { random } = this.context;
    if (this.context.program.grammar.scanner) return { text: "", isOpen: false, plain: " " };
    const skippable = this.skippable(mode);
    const [first] = skippable;
    if (!first) return null;
    const skipped = (term: Term, spare: number, isPlain: boolean): Omit<Gap, "plain"> => {
      const draft = this.root(term, "nothing");
      if (isPlain) draft.step = -1;
      this.redraw(draft, spare, isPlain);
      const { text } = write(draft);
      const isOpen = this.isComment(term) && endsOpen(draft);
      const lineBreak = isOpen ? this.lineBreakIn(mode) : "";
      return { text: text + lineBreak, isOpen: isOpen && lineBreak === "" };
    };
    const plain = skipped(first, 0, true).text;
    const routed = skippable.find((term) => term === this.route[0]);
    if (routed && random.oneIn(2)) return { ...skipped(routed, COMMENT_SPARE, false), plain };
    if (this.isTerse || !random.oneIn(3)) return { text: plain, isOpen: false, plain };
    if (!random.oneIn(4)) return { text: "", isOpen: false, plain };
    const term = random.pick(skippable);
    return { ...skipped(term, this.isComment(term) ? COMMENT_SPARE : 2, false), plain };
  }

  private root(term: Term, skipping: SkipMode): Draft {
    const step = term === this.route[0] ? 0 : -1;
    return { term, parent: null, skipping, step, hints: [], text: "", parts: [], gap: null };
  }

  private isComment(term: Term): boolean {
    return this.context.program.comments.includes(term) || termsIn(term).some(isWideClass);
  }

  private tokenAllowance(): Allowance {
    return { spare: this.isTerse ? 0 : this.context.random.below(TOKEN_SPARE), isPlain: false };
  }

  private fill(draft: Draft, allowance: Allowance): void {
    const { term, step } = draft;
    const routed = step < 0 ? undefined : this.route[step + 1];
    const own = term.kind === "sequence" ? this.hintsOf(term) : [];
    const hints = own.length > 0 ? own : draft.hints;
    const text = routed ? null : this.textOf(draft, allowance);
    const terms = text === null ? this.partsOf(term, routed, allowance) : [];
    const onRoute = routed ? terms.lastIndexOf(routed) : -1;
    const skipping =
      term.kind === "call"
        ? term.rule.skipping
        : term.kind === "skipping"
          ? term.mode
          : draft.skipping;
    draft.text = text ?? "";
    draft.parts = terms.map((part, index) => ({
      term: part,
      parent: draft,
      skipping,
      step: index === onRoute ? step + 1 : -1,
      hints,
      text: "",
      parts: [],
      gap: index > 0 ? this.gap(skipping) : null,
    }));
  }

  /** Null for a term that is made of parts. */
  private textOf({ term, hints, skipping }: Draft, { isPlain }: Allowance): string | null {
    const { random } = this.context;
    if (term.kind === "literal") {
      if (!term.ignoreCase) return term.text;
      return random.pick([term.text, term.text.toUpperCase(), term.text.toLowerCase()]);
    }
    if (term.kind === "scanned") {
      const { spellings } = this.context;
      return (
        random.pick(
          term.type === null
            ? [...spellings.values()].flat()
            : (spellings.get(term.type) ?? LAYOUT),
        ) ?? ""
      );
    }
    if (term.kind === "class") {
      if (isPlain && classHas(term.chars, 0x20)) return " ";
      const fitting = hints.filter(
        (hint) => hint.length === 1 && classHas(term.chars, hint.charCodeAt(0)),
      );
      if (fitting.length > 0 && random.oneIn(2)) return random.pick(fitting);
      return this.characters.pick(term.chars, random);
    }
    // Keywords where names are wanted find the corners of a grammar.
    if (term.kind === "call" && term.rule.isToken && skipping !== "nothing" && random.oneIn(30))
      return random.pick(this.keywordsLike(term.rule)) ?? null;
    const spellsWords =
      term.kind === "call"
        ? term.rule.isToken
        : term.kind === "repeat" && !term.code && skipping === "nothing";
    return spellsWords && hints.length > 0 && random.oneIn(3) ? random.pick(hints) : null;
  }

  private partsOf(term: Term, routed: Term | undefined, allowance: Allowance): Term[] {
    const { random, sizeOf } = this.context;
    switch (term.kind) {
      case "call":
        return [term.rule.body];
      case "sequence":
        return term.items;
      case "choice":
        return [routed ?? (this.choose(term.alternatives, sizeOf(term), allowance) as Term)];
      case "optional":
        return routed || (random.oneIn(2) && spend(allowance, sizeOf(term.body)))
          ? [term.body]
          : [];
      case "repeat":
        return this.rounds(term, routed, allowance);
      case "climb": {
        const bodies = term.operators.map(({ body }) => body);
        const parts = routed && routed !== term.operand ? [term.operand, routed] : [term.operand];
        while (random.oneIn(3)) {
          const operator = this.choose(bodies, 0, allowance);
          if (operator) parts.push(operator);
        }
        return parts;
      }
      case "lookahead":
        return [];
      default:
        return "body" in term ? [term.body] : [];
    }
  }

  /** One that the allowance covers, `least` being paid for already. */
  private choose(terms: Term[], least: number, allowance: Allowance): Term | null {
    const { random, sizeOf, isWanted } = this.context;
    const affordable = terms.filter((term) => sizeOf(term) - least <= allowance.spare);
    if (affordable.length === 0) return null;
    const wanted = affordable.filter(isWanted);
    const chosen = random.pick(wanted.length > 0 && !random.oneIn(4) ? wanted : affordable);
    allowance.spare -= sizeOf(chosen) - least;
    return chosen;
  }

  private rounds(repeat: TermOf<"repeat">, routed: Term | undefined, allowance: Allowance): Term[] {
    const { random, sizeOf } = this.context;
    const { body, separator, min, max } = repeat;
    const least = Math.max(min, routed === separator ? 2 : routed ? 1 : 0);
    const most = Math.min(max, least + random.below(2 + random.below(MAX_ROUNDS)));
    const sizeOfRound = (count: number): number =>
      Math.max(1, sizeOf(body)) + (separator && count > 0 ? sizeOf(separator) : 0);
    const parts: Term[] = [];
    for (let count = 0; count < most; count++) {
      if (count >= least && !spend(allowance, sizeOfRound(count))) break;
      parts.push(...(separator && count > 0 ? [separator, body] : [body]));
    }
    const isTrailed = repeat.trailing && separator && parts.length > 0 && random.oneIn(3);
    return isTrailed ? [...parts, separator] : parts;
  }
}

function spend(allowance: Allowance, size: number): boolean {
  if (size > allowance.spare) return false;
  allowance.spare -= size;
  return true;
}

/** Tells a comment that is given as %skip from white space. */
function isWideClass(term: Term): boolean {
  return term.kind === "class" && classHas(term.chars, 0x61);
}

function mayWrite(term: Term, char: string, entered: Set<Rule>): boolean {
  return termsIn(term).some((part) => {
    if (part.kind === "literal") return part.text === char;
    if (part.kind === "class") return classHas(part.chars, char.charCodeAt(0));
    if (part.kind !== "call" || entered.has(part.rule)) return false;
    return mayWrite(part.rule.body, char, entered.add(part.rule));
  });
}

/** Whether it ends in a repetition, which would take in what comes next. */
function endsOpen({ term, parts }: Draft): boolean {
  const last = parts.findLast((part) => part.term.kind !== "predicate");
  return term.kind === "repeat" || (last !== undefined && endsOpen(last));
}
