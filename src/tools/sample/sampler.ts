// Valid inputs for a grammar: drafts, mended where the parser refuses them until it accepts them.

import { groupsOf } from "../../analysis/terms/graph.js";
import type { Rule, Term } from "../../analysis/terms/ir.js";
import type { Alternative, Coverage } from "../coverage.js";
import type { LoadedParser } from "../run.js";
import { write, type Draft, type Written } from "./draft.js";
import { Drafter } from "./drafter.js";
import { matchLabels } from "./echoes.js";
import { Random } from "./random.js";
import { Routes, type Route } from "./routes.js";
import { findSizes } from "./sizes.js";
import { findSpellings } from "./spellings.js";

export interface SampleOptions {
  /** Without it, as many as it takes to reach every alternative, and at least ten. */
  count?: number | undefined;
  seed?: number | undefined;
  /** One of the grammar's start rules. */
  start?: string | undefined;
}

export interface Samples {
  start: Rule;
  /** Empty if no valid input was found. */
  inputs: string[];
  /** The alternatives that were aimed at in vain. */
  missed: Alternative[];
  /** The last draft that the parser refused, and what it threw. */
  refusal: { text: string; thrown: unknown } | null;
}

interface Sample {
  text: string;
  matched: Set<Alternative>;
}

const DEFAULT_COUNT = 10;
/** Only a draft that is as short as its route allows may be longer. */
const MAX_LENGTH = 1000;
const MAX_SPARE = 300;
const DRAFTS = 40;
const REPAIRS = 60;
/** After this many searches in a row that gave nothing new, the language is taken to have no more. */
const FRUITLESS_SEARCHES = 5;

/** `parser` must have been loaded with `coverage.instrument`, and for a %scanner with `exposeScanner`. */
export function makeSamples(
  parser: LoadedParser,
  coverage: Coverage,
  options: SampleOptions = {},
): Samples {
  const { starts } = parser.compiled.analysis.program;
  const start = starts.find(({ name }) => name === (options.start ?? name));
  if (!start) throw new TypeError(`There is no start rule called ${options.start}`);
  return new Sampler(parser, coverage, start, options.seed ?? 0).run(options.count);
}

class Sampler {
  private readonly parser: LoadedParser;
  private readonly coverage: Coverage;
  private readonly start: Rule;
  private readonly random: Random;
  private readonly routes: Routes;
  private readonly drafter: Drafter;
  private readonly inputs = new Set<string>();
  private readonly reached = new Set<Alternative>();
  private refusal: Samples["refusal"] = null;

  constructor(parser: LoadedParser, coverage: Coverage, start: Rule, seed: number) {
    const { program, openings } = parser.compiled.analysis;
    const sizeOf = findSizes(program.rules);
    this.parser = parser;
    this.coverage = coverage;
    this.start = start;
    this.random = new Random(seed);
    this.routes = new Routes(program, start, sizeOf);
    this.drafter = new Drafter({
      program,
      openings,
      sizeOf,
      random: this.random,
      spellings: findSpellings(parser),
      isMark: (term) => coverage.marks.has(term),
      isWanted: (term) => this.marked(term).some((own) => !this.reached.has(own)),
    });
  }

  run(count: number | undefined): Samples {
    const { inputs, random, reached } = this;
    const aimedAt: Alternative[] = [];
    const isPossible = this.routes.leadsTo(this.start.body);
    const targets = isPossible ? this.targets() : [];
    // One input first: where there is none, aiming at each alternative would take long to fail.
    for (let tries = 0; isPossible && tries < FRUITLESS_SEARCHES && inputs.size === 0; tries++)
      this.search(() => []);
    for (const [alternative, marks] of targets) {
      if (inputs.size === 0 || inputs.size >= (count ?? Infinity)) break;
      if (reached.has(alternative)) continue;
      aimedAt.push(alternative);
      this.search((tries) => this.routes.to(random.pick(marks), tries % 4, random), alternative);
    }
    const wanted = inputs.size === 0 ? 0 : (count ?? DEFAULT_COUNT);
    for (let fruitless = 0; inputs.size < wanted && fruitless < FRUITLESS_SEARCHES;)
      fruitless = this.search(() => []) ? 0 : fruitless + 1;

    const found = [...inputs];
    const length = count === undefined || found.length === 0 ? found.length : count;
    return {
      start: this.start,
      inputs: Array.from({ length }, (_, index) => found[index % found.length] as string),
      missed: aimedAt.filter((own) => !reached.has(own)),
      refusal: this.refusal,
    };
  }

  /** In random order, the alternatives that valid text can come from, each with its marks. */
  private targets(): [Alternative, Term[]][] {
    const marksOf = groupsOf(
      [...this.coverage.marks]
        .filter(([mark]) => this.routes.leadsTo(mark))
        .flatMap(([mark, alternatives]) =>
          alternatives.map((own): [Alternative, Term] => [own, mark]),
        ),
    );
    return [...marksOf]
      .map((target) => ({ target, rank: this.random.below(2 ** 32) }))
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ target }) => target);
  }

  /** The alternatives that a term ends with the marks of. */
  private marked(term: Term): Alternative[] {
    const items = term.kind === "sequence" ? term.items : [];
    return items.flatMap((item) => this.coverage.marks.get(item) ?? []);
  }

  /** Adds one new input, if it finds one, with ever smaller drafts. */
  private search(routeFor: (tries: number) => Route, aim?: Alternative): boolean {
    for (let tries = 0; tries < DRAFTS; tries++) {
      this.drafter.route = routeFor(tries);
      this.drafter.isTerse = tries >= DRAFTS / 2 && tries % 2 === 1;
      const spare = this.drafter.isTerse ? 0 : this.random.below(MAX_SPARE / (1 + tries / 4));
      const sample = this.mend(this.draw(spare), spare);
      if (!sample || this.inputs.has(sample.text) || (aim && !sample.matched.has(aim))) continue;
      if (sample.text.length > MAX_LENGTH && !this.drafter.isTerse) continue;
      this.inputs.add(sample.text);
      for (const alternative of sample.matched) this.reached.add(alternative);
      return true;
    }
    return false;
  }

  /** Left to chance, most drafts of most grammars would end after a token or two. */
  private draw(spare: number): Draft {
    for (let tries = 1; ; tries++) {
      const { draft, unused } = this.drafter.draw(this.start, spare);
      if (unused <= spare / 2 || tries === 4) return draft;
    }
  }

  private mend(draft: Draft, spare: number): Sample | null {
    const { parser, coverage } = this;
    let shortestRest = Infinity;
    let stalls = 0;
    for (let repairs = 0; repairs < REPAIRS; repairs++) {
      matchLabels(draft);
      const written = write(draft);
      const before = this.margin(false);
      const text = before + written.text + this.margin(true);
      let offset: number;
      coverage.takeMatched(parser);
      try {
        parser.module.parse(text, { startRule: this.start.name });
        return { text, matched: coverage.takeMatched(parser) };
      } catch (thrown) {
        this.refusal = { text, thrown };
        // The grammar's own code may throw anything, and then names no place.
        if (!(thrown instanceof parser.module.ParseError)) return null;
        offset = thrown.start - before.length;
      }
      const rest = written.text.length - offset;
      stalls = rest < shortestRest ? 0 : stalls + 1;
      shortestRest = Math.min(rest, shortestRest);
      const suspect = this.suspect(written, offset, stalls) ?? draft;
      this.drafter.redraw(suspect, suspect.parent ? Math.min(spare, this.random.below(20)) : spare);
    }
    return null;
  }

  /** A part at or before the error, and the larger the longer that error has stayed. */
  private suspect({ leaves }: Written, offset: number, stalls: number): Draft | undefined {
    const found = leaves.findIndex(({ end }) => end > offset);
    const index = (found < 0 ? leaves.length - 1 : found) - this.random.below(2 + stalls / 8);
    let suspect = leaves[Math.max(0, index)]?.draft;
    for (let up = 1 + this.random.below(4 + stalls); up > 0 && suspect?.parent; up--)
      suspect = suspect.parent;
    return suspect;
  }

  /** Skipped text before or after the whole input. */
  private margin(isLast: boolean): string {
    const gap = this.drafter.gap(this.start.skipping);
    return gap && gap.text !== gap.plain && (isLast || !gap.isOpen) ? gap.text : "";
  }
}
