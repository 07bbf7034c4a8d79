// Carries out one plan, and judges it by the texts around its decision.

import { sizeOf as sizeOfSet } from "../../../grammar/char-set.js";
import { itemsOf } from "../model.js";
import { faultsIn, type Fault } from "./blame.js";
import type { Trial } from "./corpus.js";
import type { Editor } from "./editor.js";
import type { Language, Sample } from "./language.js";
import type { Matcher } from "./matcher.js";
import type { Plan } from "./plans.js";
import { sizeOf, type Remedies } from "./remedies.js";

const LIMITS = {
  /** How often a remedy may learn from the texts that it still gets wrong. */
  refinements: 10,
  /** Texts that are looked into each time. */
  peers: 24,
  regressions: 6,
  modestParts: 10,
};
const WEIGHTS = { tame: 20, wild: 3, aimed: 1 };

/** The texts by which a plan is judged, as they fared before it. */
export interface Jury {
  accepted: Trial[];
  lost: Trial[];
}

export interface Workshop {
  language: Language;
  matcher: Matcher;
  editor: Editor;
  remedies: Remedies;
}

/** None if the text is accepted, or is none of the source's. */
export function faultsOf(sample: Sample, { language, matcher }: Workshop): Fault[] {
  return matcher.accepts(sample) ? [] : faultsIn(sample, language, matcher);
}

/** Whether the plan does good. Either way, its changes are left in place. */
export function attempt(plan: Plan, jury: Jury, shop: Workshop): boolean {
  const { remedy, copies, unrolls, dropsStop } = plan;
  const { editor } = shop;
  // The same fault, in what has become of its decision.
  const again = (): Fault | undefined =>
    faultsOf(plan.fault.sample, shop).find(({ part }) => part.origin === plan.fault.part.origin);
  if (copies) editor.separate(copies.calls, copies.shared);
  let fault = copies ? again() : plan.fault;
  if (remedy.kind === "none") return !fault && regressions(jury, shop).length === 0;
  if (fault?.part.kind === "repeat" && (unrolls || dropsStop)) {
    if (unrolls) editor.unroll(fault.rule, fault.part);
    else editor.set(fault.rule, fault.part, { stop: undefined });
    const { part } = fault;
    const broken = dropsStop
      ? regressions(jury, shop).flatMap(({ sample }) => faultsOf(sample, shop))
      : [];
    fault = again() ?? broken.find((own) => own.part === part);
    if (!fault && dropsStop) return broken.length === 0;
  }
  return fault !== undefined && refine(plan, fault, jury, shop);
}

/** Applies the remedy, and again with what it gets wrong at its own decision, until that is nothing. */
function refine(
  { remedy, isModest, trades }: Plan,
  fault: Fault,
  jury: Jury,
  shop: Workshop,
): boolean {
  const { editor, remedies } = shop;
  const here = ({ sample }: { sample: Sample }): Fault[] =>
    faultsOf(sample, shop).filter(({ part }) => part === fault.part);
  const peers = (): Fault[] => {
    const lost = jury.lost.filter(
      ({ sample, kind }) => (!trades || kind === "tame") && !shop.matcher.accepts(sample),
    );
    const stride = Math.ceil(lost.length / LIMITS.peers);
    return lost.filter((_, index) => index % stride === 0).flatMap(here);
  };
  const faults: [Fault, ...Fault[]] = [fault];
  let [best, bestGain] = [0, 0];
  for (let round = 0; round < LIMITS.refinements; round++) {
    const undo = editor.mark();
    if (!remedies.apply(remedy, faults)) break;
    if (isModest && !isPlain(fault, remedy.kind === "stop")) return false;
    const own = here(fault);
    const broken = own.length > 0 ? [] : regressions(jury, shop);
    // A guard may leave some texts for later, but a stop that fires too soon is never mended again.
    const isAsked = remedy.kind === "stop" || (remedy.kind === "guard" && round < 2);
    const others = isAsked && own.length === 0 ? peers() : [];
    const isHarmless = remedy.kind !== "stop" || others.every(({ kind }) => kind !== "stopped");
    const isGood = own.length === 0 && broken.length === 0 && isHarmless;
    const news = [...own, ...broken.flatMap(here), ...others].filter(
      (one) => !faults.some((other) => isSame(one, other)),
    );
    if (isGood && (news.length === 0 || remedy.kind === "stop")) return true;
    const gain = isGood ? Infinity : trades && own.length === 0 ? gainOf(jury, shop) : 0;
    if (gain > 0 && gain >= bestGain) [best, bestGain] = [faults.length, gain];
    undo();
    if (news.length === 0) break;
    faults.push(...news);
  }
  return best > 0 && remedies.apply(remedy, [fault, ...faults.slice(1, best)]);
}

function gainOf({ accepted, lost }: Jury, { matcher }: Workshop): number {
  const weigh = (trials: Trial[], isAccepted: boolean): number =>
    trials
      .filter(({ sample }) => matcher.accepts(sample) === isAccepted)
      .reduce((sum, { kind }) => sum + WEIGHTS[kind], 0);
  return weigh(lost, true) - weigh(accepted, false);
}

function regressions({ accepted }: Jury, shop: Workshop): Trial[] {
  const found: Trial[] = [];
  for (const [index, trial] of accepted.entries()) {
    if (faultsOf(trial.sample, shop).length === 0) continue;
    // What one remedy has lost, the next is likely to lose too, so it is tried early.
    accepted.unshift(...accepted.splice(index, 1));
    if (found.push(trial) === LIMITS.regressions) break;
  }
  return found;
}

function isSame(a: Fault, b: Fault): boolean {
  return (
    a.sample === b.sample && a.option === b.option && a.kind === b.kind && a.spot.at === b.spot.at
  );
}

/** Whether the lookahead just made is short and, if it is a stop, begins with a delimiter. */
function isPlain({ part, option }: Fault, isStop: boolean): boolean {
  const lookahead = isStop && part.kind === "repeat" ? part.stop : option.guard;
  if (!lookahead) return false;
  if (!isStop) return sizeOf(lookahead) <= LIMITS.modestParts;
  const [first] = itemsOf(lookahead);
  return first?.kind === "literal" || (first?.kind === "chars" && sizeOfSet(first.set) === 1);
}
