// The texts on which the PEG is tried, and which of them it accepts.

import type { Rule } from "../model.js";
import type { Language, Root, Sample } from "./language.js";
import type { Matcher } from "./matcher.js";
import { Network, type Fork } from "./network.js";
import { Rivalry } from "./rivalry.js";
import { Sentences } from "./sentences.js";

/** Steps of the search at a decision: at first, and once it has lost a text. */
const EFFORT = { first: 60, deep: 500 };
/** How many of the texts that merely pass through a rule are tried after a change to it. */
const MAX_BYSTANDERS = 120;
const TEXTS_PER_RULE = 10;
/** Each text of a token up to this length is also tried with so many different things after it. */
const MAX_OVERRUN_TEXT = 12;
const OVERRUNS = 9;

export interface Trial {
  sample: Sample;
  /** "tame": random, with plain words and spaces. "wild": random. "aimed": made to mislead a decision. */
  kind: "tame" | "wild" | "aimed";
  isAccepted: boolean;
  /** It turned out to be no text of the source, being ruled out by a `-`. */
  isForeign: boolean;
  /** The version of the grammar that `isAccepted` is about. */
  version: number;
}

export class Corpus {
  readonly trials: Trial[] = [];
  private readonly known = new Map<string, Trial>();
  /** By the origin of a decision, the texts that were made for it or that it has lost. */
  private readonly aimed = new Map<number, Set<Trial>>();
  private readonly byRule = new Map<Rule, Trial[]>();
  private readonly tokenSymbols = new Map<Root, number[]>();
  /** The steps that each decision has been searched with. */
  private readonly searched = new Map<number, number>();
  private readonly language: Language;
  private readonly matcher: Matcher;
  private readonly network: Network;
  private readonly sentences: Sentences;
  private readonly rivalry: Rivalry;
  private version = 0;

  constructor(language: Language, matcher: Matcher) {
    this.language = language;
    this.matcher = matcher;
    this.network = new Network(language);
    this.sentences = new Sentences(language, this.network);
    this.rivalry = new Rivalry(language, this.sentences);
  }

  /** To be called when a change to the grammar is kept. */
  outdate(): void {
    this.version++;
  }

  addRandom(kind: "tame" | "wild", steps: number): void {
    const limit = this.language.steps + steps;
    for (
      let count = Math.max(150, this.network.machines.size * TEXTS_PER_RULE);
      count > 0;
      count--
    ) {
      const sample = this.sentences.random(kind === "tame");
      if (!sample) continue;
      this.add(sample, kind);
      this.addOverruns(sample, kind);
      if (this.language.steps > limit) return;
    }
  }

  /** Texts for every decision whose ways can begin alike, in about so many steps. */
  addForAll(steps: number): void {
    const limit = this.language.steps + steps;
    const forks = this.network.forks.filter((fork) =>
      fork.ways.some((rival) => this.rivalry.contenders(fork, rival, false).length > 0),
    );
    for (const [index, fork] of forks.entries()) {
      // Most searches end early, so each may take more than an even share.
      const share = (limit - this.language.steps) / Math.max(1, (forks.length - index) / 3);
      this.search(
        fork,
        EFFORT.first,
        false,
        this.language.steps + Math.max(share, steps / forks.length / 2),
      );
    }
  }

  /** Texts for any order of a decision's ways. */
  addFor(origin: number, steps: number): void {
    if (steps <= 2 * (this.searched.get(origin) ?? 0)) return;
    this.searched.set(origin, steps);
    const forks = this.network.forks.filter((fork) => fork.origin === origin);
    for (const fork of forks) {
      const effort = Math.max(EFFORT.first, (EFFORT.deep * 2) / (forks.length * fork.ways.length));
      this.search(fork, effort, true, this.language.steps + steps / forks.length);
    }
  }

  aim(origin: number, trial: Trial): void {
    if (!this.aimed.get(origin)?.add(trial)) this.aimed.set(origin, new Set([trial]));
  }

  /** The texts that a change to a decision in `rule` is likeliest to touch. */
  around(origin: number, rule: Rule): Trial[] {
    const passing = this.byRule.get(rule.isCopy ? (rule.source as Rule) : rule) ?? [];
    const stride = Math.ceil(passing.length / MAX_BYSTANDERS);
    const some = passing.filter((_, index) => index % stride === this.version % stride);
    const trials = new Set([...(this.aimed.get(origin) ?? []), ...some]);
    return [...trials].filter(({ isForeign }) => !isForeign);
  }

  /** Only while no change is being tried. */
  isAccepted(trial: Trial): boolean {
    if (trial.version !== this.version) trial.isAccepted = this.matcher.accepts(trial.sample);
    trial.version = this.version;
    return trial.isAccepted;
  }

  /** Shortest first. Unless `isThorough`, a text that was accepted once is not tried again. */
  lost(kinds: Trial["kind"][], isThorough: boolean): Trial[] {
    return this.trials
      .filter((trial) => isThorough || !trial.isAccepted)
      .filter((trial) => kinds.includes(trial.kind) && !trial.isForeign && !this.isAccepted(trial))
      .toSorted((a, b) => a.sample.text.length - b.sample.text.length);
  }

  private search(fork: Fork, effort: number, looksBack: boolean, limit: number): void {
    const contests = fork.ways
      .map((rival) => ({ rival, others: this.rivalry.contenders(fork, rival, looksBack) }))
      .filter(({ others }) => others.length > 0);
    for (const [index, { rival, others }] of contests.entries()) {
      const { steps } = this.language;
      const share = steps + (limit - steps) / Math.max(1, (contests.length - index) / 2);
      for (const sample of this.rivalry.texts(fork, rival, others, effort, share)) {
        this.aim(fork.origin, this.add(sample, "aimed"));
        this.addOverruns(sample, "aimed", fork.origin);
      }
    }
  }

  /** A token must match whatever follows it, and what can mislead it is more of its own characters. */
  private addOverruns(sample: Sample, kind: Trial["kind"], origin?: number): void {
    const { root, text, length } = sample;
    if (root.kind !== "token" || length > MAX_OVERRUN_TEXT) return;
    const { alphabet, grammar } = this.language;
    const symbols =
      this.tokenSymbols.get(root) ??
      alphabet.symbolsOf(alphabet.maskOf(grammar.alphabetOf(root.expression)));
    this.tokenSymbols.set(root, symbols);
    const pick = (): number => symbols[this.sentences.below(symbols.length)] as number;
    for (let count = Math.min(OVERRUNS, symbols.length); count > 0; count--) {
      const more = count % 3 === 0 ? [pick(), pick()] : [pick()];
      const trial = this.add({ root, text: [...text, ...more], length }, kind);
      if (origin !== undefined) this.aim(origin, trial);
    }
  }

  private add(sample: Sample, kind: Trial["kind"]): Trial {
    const key = `${sample.root.kind} ${sample.root.rule.name} ${sample.length} ${String.fromCharCode(...sample.text)}`;
    const known = this.known.get(key);
    if (known?.sample.root === sample.root)
      return Object.assign(known, kind === "tame" && { kind });
    const trial = { sample, kind, isAccepted: false, isForeign: false, version: -1 };
    this.known.set(key, trial);
    this.trials.push(trial);
    this.isAccepted(trial);
    for (const rule of this.matcher.entered)
      if (!this.byRule.get(rule)?.push(trial)) this.byRule.set(rule, [trial]);
    return trial;
  }
}
