// Mends the decision at which a text is lost, with the plainest change that loses no other.

import { attempt, faultsOf, type Jury, type Workshop } from "./attempt.js";
import type { Fault } from "./blame.js";
import type { Corpus, Trial } from "./corpus.js";
import { Editor } from "./editor.js";
import type { Language } from "./language.js";
import type { Matcher } from "./matcher.js";
import { Planner } from "./plans.js";
import { Remedies, sizeOf } from "./remedies.js";

const LIMITS = {
  searchSteps: 700_000,
  quickSearchSteps: 60_000,
  /** A text that no remedy can save counts for so many remedies. */
  failure: 10,
  longParts: 30,
  manyLosses: 8,
};

/** With this patience, only the plainest remedies are tried, and on few texts. */
export const QUICK = 2;

export class Mender {
  private readonly hurried = new Set<number>();
  private readonly shop: Workshop;
  private readonly corpus: Corpus;
  private readonly planner: Planner;
  /** The decision at which each text was last lost, and how much has been tried for each decision. */
  private readonly blamed = new Map<Trial, string>();
  private readonly efforts = new Map<string, number>();
  private readonly changes = new Map<number | undefined, number>();
  private readonly failures = new Map<Trial, string>();
  /** Long lookaheads that only odd texts asked for. */
  private readonly extras: { origin: number | undefined; takeBack: () => void }[] = [];

  constructor(language: Language, matcher: Matcher, corpus: Corpus) {
    const editor = new Editor(language, matcher);
    const remedies = new Remedies(language, matcher, editor);
    this.shop = { language, matcher, editor, remedies };
    this.corpus = corpus;
    this.planner = new Planner(language, editor, remedies);
  }

  /** True if the grammar has changed. A decision that has had `patience` remedies gets no more. */
  mend(trial: Trial, patience: number): boolean {
    if (
      this.corpus.isAccepted(trial) ||
      (this.efforts.get(this.blamed.get(trial) ?? "") ?? 0) >= patience
    )
      return false;
    const faults = faultsOf(trial.sample, this.shop);
    const [first] = faults;
    trial.isForeign = !first;
    if (!first) return false;
    const key = `${first.part.origin} ${trial.kind === "tame"}`;
    this.blamed.set(trial, key);
    const effort = this.efforts.get(key) ?? 0;
    if (effort >= patience) return false;
    // What could not be mended is tried again only after its decision has changed.
    const state = `${key} ${this.changes.get(first.part.origin) ?? 0}`;
    if (this.failures.get(trial) === state) return false;
    const isMended = this.tryPlans(trial, faults, patience === QUICK);
    if (isMended) this.changes.set(first.part.origin, effort + 1);
    else if (patience !== QUICK) this.failures.set(trial, state);
    this.efforts.set(key, effort + (isMended || patience === QUICK ? 1 : LIMITS.failure));
    return isMended;
  }

  /** Looks harder for texts that the quickly mended decisions lose, until the work done reaches `limit`. */
  recheckQuick(limit: number): void {
    const { language } = this.shop;
    for (const origin of this.hurried) {
      const steps = Math.min(LIMITS.searchSteps, (limit - language.steps) / this.hurried.size);
      this.hurried.delete(origin);
      this.corpus.addFor(origin, steps);
    }
  }

  /** The innermost fault of each lost text, shortest first, as far as `steps` go. */
  remainingFaults(steps: number): Fault[] {
    const { language } = this.shop;
    const lost = this.corpus.lost(["tame", "wild", "aimed"], true);
    const limit = language.steps + steps;
    return lost.flatMap(({ sample }) =>
      language.steps < limit ? faultsOf(sample, this.shop).slice(0, 1) : [],
    );
  }

  /** Where a decision loses many texts in any case, a long lookahead is not worth its length. */
  prune(faults: Fault[]): boolean {
    const futile = this.extras.filter(
      ({ origin }) =>
        faults.filter(({ part }) => part.origin === origin).length >= LIMITS.manyLosses,
    );
    for (const { takeBack } of futile.toReversed()) takeBack();
    if (futile.length > 0) this.corpus.outdate();
    return futile.length > 0;
  }

  private tryPlans(trial: Trial, faults: Fault[], isQuick: boolean): boolean {
    const { editor, remedies } = this.shop;
    const juries = new Map<Fault, Jury>();
    for (const plan of this.planner.plansFor(faults, trial.kind === "tame", isQuick)) {
      const { fault, copies } = plan;
      const { rule, part, option } = fault;
      const jury = juries.get(fault) ?? this.juryFor(trial, fault, isQuick);
      juries.set(fault, jury);
      const undo = editor.mark();
      const [guard, stop] = [option.guard, part.kind === "repeat" ? part.stop : undefined];
      if (!attempt(plan, jury, this.shop)) {
        undo();
        continue;
      }
      const made = plan.remedy.kind === "stop" && part.kind === "repeat" ? part.stop : option.guard;
      if (
        trial.kind !== "tame" &&
        made &&
        made !== guard &&
        made !== stop &&
        sizeOf(made) > LIMITS.longParts
      ) {
        const takeBack = (): void => {
          editor.set(rule, option, { guard });
          if (part.kind === "repeat") editor.set(rule, part, { stop });
        };
        this.extras.push({ origin: part.origin, takeBack });
      }
      const caller = copies?.calls.at(-1)?.caller;
      if (caller) remedies.renew(caller);
      this.corpus.outdate();
      return true;
    }
    return false;
  }

  private juryFor(trial: Trial, { part, rule }: Fault, isQuick: boolean): Jury {
    const { corpus } = this;
    const origin = part.origin as number;
    if (isQuick) this.hurried.add(origin);
    corpus.addFor(origin, isQuick ? LIMITS.quickSearchSteps : LIMITS.searchSteps);
    corpus.aim(origin, trial);
    const trials = corpus.around(origin, rule);
    return {
      accepted: trials.filter((own) => corpus.isAccepted(own)),
      lost: trials.filter((own) => own !== trial && !corpus.isAccepted(own)),
    };
  }
}
