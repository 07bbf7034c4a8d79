import { relative } from "node:path";
import { count, percent, printBlock, printTable, verdict } from "../support/markdown.js";
import { ROOT } from "../support/paths.js";
import { describeNode, type Judgement, lineAround, type Outcome, OUTCOMES } from "./judge.js";
import type { Language } from "./languages.js";

export interface Score {
  name: string;
  isSubject: boolean;
  judgements: Judgement[];
}

type Measure = Language["target"]["measure"];

const PASSING: Record<Measure, Outcome[]> = {
  clean: ["clean"],
  "one error": ["clean", "lost nodes"],
};
const DETAILS_SHOWN = 4;

export function printScores(
  scores: readonly Score[],
  { measure, share }: Language["target"],
): void {
  printTable(
    ["parser", "clean", "one error", `${measure}, at least ${share * 100}%`],
    scores.map(({ name, isSubject, judgements }) => [
      name,
      percent(passingShare(judgements, "clean")),
      percent(passingShare(judgements, "one error")),
      isSubject ? verdict(passingShare(judgements, measure) >= share) : "",
    ]),
  );
  const names = scores.map(({ name }) => name);
  const tally = (test: (judgement: Judgement) => boolean): number[] =>
    scores.map(({ judgements }) => judgements.filter(test).length);

  const outcomes = OUTCOMES.map((name) => ({
    name,
    counts: tally(({ outcome }) => outcome === name),
  }));
  printTable(
    ["outcome", ...names],
    outcomes
      .filter(({ counts }) => counts.some(Boolean))
      .map(({ name, counts }) => [name, ...counts.map(count)]),
  );

  const kinds = scores[0]?.judgements.map(({ mutant }) => mutant.kind) ?? [];
  const failures = [...new Set(kinds)].sort().map((kind) => ({
    kind,
    counts: tally((judgement) => judgement.mutant.kind === kind && !passes(judgement, measure)),
  }));
  printTable(
    ["failures by kind, worst first", "mutants", ...names],
    failures
      .sort((a, b) => (b.counts[0] ?? 0) - (a.counts[0] ?? 0))
      .map(({ kind, counts }) => [
        kind,
        count(kinds.filter((other) => other === kind).length),
        ...counts.map(count),
      ]),
  );
}

/** Shows failing mutants whose kind or outcome holds `filter`. */
export function printFailures(score: Score, measure: Measure, filter: string, limit: number): void {
  const matching = score.judgements.filter(
    (judgement) =>
      !passes(judgement, measure) &&
      `${judgement.mutant.kind}: ${judgement.outcome}`.includes(filter),
  );
  printBlock(
    `### ${score.name}: ${Math.min(limit, matching.length)} of ${matching.length} failures`,
  );
  for (const { mutant, outcome, errors, lost } of matching.slice(0, limit)) {
    const { path, original, text, kind, offset, removed, inserted } = mutant;
    const before = lineAround(original, offset, removed.length);
    const after = lineAround(text, offset, inserted.length);
    const above = original.slice(0, before.start).split("\n");
    const below = original.slice(before.end).split("\n");
    const lines = [
      `${relative(ROOT, path)}:${above.length}: ${kind}: ${outcome}`,
      ...above.slice(-3, -1).map((line) => `  ${line}`),
      `- ${original.slice(before.start, before.end)}`,
      `+ ${text.slice(after.start, after.end)}`,
      ...below.slice(1, 3).map((line) => `  ${line}`),
      ...firstFew(errors).map((error) => `error: ${error}`),
      ...firstFew(lost.map(describeNode)).map((node) => `lost: ${node}`),
    ];
    printBlock(lines.map((line) => line.replace(/^/gm, "    ")).join("\n"));
  }
}

function firstFew(details: readonly string[]): string[] {
  const hidden = details.length - DETAILS_SHOWN;
  return [...details.slice(0, DETAILS_SHOWN), ...(hidden > 0 ? [`and ${hidden} more`] : [])];
}

function passes({ outcome }: Judgement, measure: Measure): boolean {
  return PASSING[measure].includes(outcome);
}

function passingShare(judgements: readonly Judgement[], measure: Measure): number {
  return judgements.filter((judgement) => passes(judgement, measure)).length / judgements.length;
}
