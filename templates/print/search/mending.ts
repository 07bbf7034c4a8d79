// Writes drafts until one parses to the tree, each with a decision near the flaw made otherwise.

import type { StartRule } from "../../base/types.js";
import { isNode, typeOf } from "../../nodes.js";
import { refusalOf, type Decision, type Print } from "../output.js";
import { spelledPieces, type Piece } from "../pieces.js";
import { rootForm } from "../print.js";
import { separatePieces } from "../spacing.js";
import type { Arranged, Search } from "./attempts.js";
import { compareFlaws, findFlaw, parsedOrError, type Draft, type Flaw } from "./flaws.js";
import { arrangeAll } from "./forms.js";
import { withStrays } from "./strays.js";

export interface Start {
  /** Null for a node that no start rule gives, which cannot be parsed again. */
  rule: StartRule | null;
  print: Print;
}

type Flips = Search["flips"];

interface Revision {
  flips: Flips;
  draft: Draft | null;
  flaw: Flaw | null;
}

/** What is tried, the mildest first. */
const REMEDIES = ["spaces", "optional", "option", "brackets", "afresh"];
const MAX_SUSPECT_DECISIONS = 60;
/** How many drafts in a row may bring nothing, at the least, and how much text they may take. */
const MIN_DRAFTS = 60;
const MAX_DRAFTED_TEXT = 400_000;
/** From this many on, a decision is first changed for all of its kind, which keeps the time linear. */
const MAX_SINGLE_FLIPS = 4;

export function draftOf(job: Search, root: Arranged): Draft {
  const { pieces, placed } = spelledPieces(job, root);
  const spaced = new Set<Piece>();
  for (const { form, from, to } of job.flips.size > 0 ? placed : []) {
    const kind = `spaces ${form.path} ${typeOf(form.value)}`;
    if (job.flips.get(form.value)?.has("spaces") || job.flips.has(kind))
      for (const piece of pieces.slice(from, to)) spaced.add(piece);
  }
  separatePieces(job, pieces, spaced);
  let text = "";
  const starts = pieces.map((piece) => {
    const start = text.length;
    text += piece.text + piece.space;
    return start;
  });
  return { text, pieces, placed, starts };
}

function trialOf(job: Search, tree: unknown, { rule, print }: Start, flips: Flips): Revision {
  job.flips = flips;
  const root: Arranged = rootForm(tree, print);
  arrangeAll(job, root);
  if (root.out?.failed) {
    const { path = "the root", value, progress = 0 } = root.out.blame ?? { value: tree };
    const flaw = { message: refusalOf(path, value), from: 0, to: 0, remaining: [3, -progress] };
    return { flips, draft: null, flaw };
  }
  const draft = draftOf(job, root);
  const flaw = rule === null ? null : findFlaw(draft, tree, parsedOrError(job, draft.text, rule));
  return { flips, draft, flaw };
}

/** The decisions near a flaw, the most promising first. */
function suspectsOf({ source, flips }: Search, { placed }: Draft, flaw: Flaw): Decision[] {
  const distance = (at: number) => Math.min(Math.abs(at - flaw.from), Math.abs(at - flaw.to));
  const tried = new Set([...flips.values()].flatMap((names) => [...names].map(remedyOf)));
  const found: { decision: Decision; far: number; rank: number }[] = [];
  for (const { form, marks, from, to } of placed) {
    const whole = (name: string, index: number) => {
      const kind = `${name} ${form.path} ${typeOf(form.value)}`;
      return { owner: form.value, name, kind, index };
    };
    const decisions = [
      ...(form.value === null ? [] : [whole("spaces", -1)]),
      ...((form as Arranged).out?.decisions ?? []),
      ...(source && isNode(form.value) && form.path ? [whole("afresh", -1)] : []),
    ];
    for (const decision of decisions) {
      const { index, name } = decision;
      const places = index < 0 ? [from, to] : [marks[index] ?? to, marks[index + 1] ?? to];
      const holds = index < 0 && from <= flaw.from && flaw.to <= to;
      const far = Math.min(...places.map(distance), holds ? 1 + Math.log(to - from + 1) * 0.7 : to);
      const remedy = remedyOf(name);
      const isLast = remedy === "afresh";
      const rank = (far > 2 || isLast ? 20 : 0) + (tried.has(remedy) && !isLast ? 0 : 10);
      found.push({ decision, far, rank: rank + REMEDIES.indexOf(remedy) });
    }
  }
  const nearest = found.sort((a, b) => a.far - b.far).slice(0, MAX_SUSPECT_DECISIONS);
  return nearest.sort((a, b) => a.rank - b.rank).map(({ decision }) => decision);
}

function remedyOf(name: string): string {
  return name.split(" ")[0] ?? "";
}

function* flipsAfter(job: Search, { flips, draft, flaw }: Revision): Generator<Flips> {
  job.flips = flips;
  const seen = new Map<unknown, Set<string>>();
  for (const { owner, name, kind } of draft && flaw ? suspectsOf(job, draft, flaw) : []) {
    const isCommon = flips.size >= MAX_SINGLE_FLIPS && name !== "afresh";
    for (const key of isCommon ? [kind, owner] : [owner]) {
      const known = seen.get(key) ?? new Set(flips.get(key));
      if (known.has(name)) continue;
      seen.set(key, known.add(name));
      yield new Map(flips).set(key, new Set(flips.get(key)).add(name));
    }
  }
}

/** Lets the nodes that were copied beside a flaw be written, so that their decisions show. */
function reopens({ reopened, source }: Search, { draft, flaw }: Revision): boolean {
  const { size } = reopened;
  // No node starts here, but choices see from it that mending has begun.
  if (source) reopened.add(-2);
  for (const at of flaw ? [flaw.from, flaw.to] : []) {
    for (const { key, start, end } of draft?.pieces.slice(Math.max(0, at - 2), at + 2) ?? [])
      if (!key && start >= 0) reopened.add(start).add(end);
  }
  return reopened.size > size;
}

/** Searches outwards from the best draft so far, one more changed decision at a time. */
function betterThan(job: Search, tree: unknown, start: Start, best: Revision): Revision | null {
  let drafts = Math.max(MIN_DRAFTS, MAX_DRAFTED_TEXT / (200 + (best.draft?.text.length ?? 0)));
  const frontier = [best];
  for (const base of frontier) {
    for (const flips of flipsAfter(job, base)) {
      const trial = trialOf(job, tree, start, flips);
      if (!trial.flaw || !best.flaw || compareFlaws(trial.flaw, best.flaw) < 0) return trial;
      if (--drafts <= 0) return null;
      if (trial.draft && frontier.length < MIN_DRAFTS) frontier.push(trial);
    }
  }
  return null;
}

export function mended(job: Search, tree: unknown, start: Start): Draft | Flaw {
  let trial = trialOf(job, tree, start, new Map());
  while (trial.flaw) {
    if (reopens(job, trial)) trial = trialOf(job, tree, start, trial.flips);
    if (!trial.flaw) break;
    const better = betterThan(job, tree, start, trial);
    if (!better) return trial.flaw;
    trial = better;
  }
  return withStrays(job, trial.draft as Draft, tree, start.rule);
}
