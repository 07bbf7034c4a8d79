import { count, percent, printBlock, verdict } from "../support/markdown.js";
import { describeNode, type Judgement, lineAround } from "./judge.js";
import type { Language } from "./languages.js";
import type { Damage } from "./mutants.js";

export type Judgements = Record<Damage, Judgement[]>;

const FLOORS = { cut: 0.85, shown: 0.9, wrongToken: 0.92 };
const DETAILS_SHOWN = 3;

export const SCORE_HEAD: string[] = [
  "language",
  "parser",
  "mutants of each kind",
  "cut: clean",
  "cut: shown on the line",
  "wrong token: clean",
  "floors",
];

export function scoreRow(
  { title, floor = FLOORS.wrongToken }: Language,
  name: string,
  { "line cut short": cuts, "one wrong token": tokens }: Judgements,
  isSubject: boolean,
): string[] {
  const cut = shareOf(cuts, isClean);
  const shown = shareOf(cuts, ({ isOnLine }) => isOnLine);
  const wrongToken = shareOf(tokens, isClean);
  const isMet = cut >= FLOORS.cut && shown >= FLOORS.shown && wrongToken >= floor;
  const shares = [cut, shown, wrongToken].map(percent);
  return [title, name, count(cuts.length), ...shares, isSubject ? verdict(isMet) : ""];
}

/** Shows failing mutants whose kind or outcome holds `filter`. */
export function printFailures(judgements: Judgements, filter: string, limit: number): void {
  const misplaced = judgements["line cut short"].filter((own) => isClean(own) && !own.isOnLine);
  const unclean = Object.values(judgements).flatMap((all) => all.filter((own) => !isClean(own)));
  const titleOf = (own: Judgement): string =>
    `${own.mutant.kind}: ${isClean(own) ? "shown elsewhere" : own.outcome}`;
  const matching = [...unclean, ...misplaced].filter((own) =>
    new RegExp(filter).test(titleOf(own)),
  );
  printBlock(`### ${Math.min(limit, matching.length)} of ${matching.length} failures`);
  const step = Math.max(1, Math.floor(matching.length / limit));
  for (const judgement of matching.filter((_, index) => index % step === 0).slice(0, limit)) {
    const { file, text, offset, removed, inserted } = judgement.mutant;
    const before = lineAround(file.text, offset, removed.length);
    const after = lineAround(text, offset, inserted.length);
    const above = file.text.slice(0, before.start).split("\n");
    const below = file.text.slice(before.end).split("\n");
    const lines = [
      `${file.name}:${above.length}: ${titleOf(judgement)}`,
      ...above.slice(-2, -1).map((line) => `  ${line}`),
      `- ${file.text.slice(before.start, before.end)}`,
      `+ ${text.slice(after.start, after.end)}`,
      ...below.slice(1, 3).map((line) => `  ${line}`),
      ...firstFew(judgement.errors).map((error) => `error: ${error}`),
      `lost: ${firstFew(judgement.lost.map(describeNode)).join(", ") || "nothing"}`,
    ];
    printBlock(lines.map((line) => line.replace(/^/gm, "    ")).join("\n"));
  }
}

function firstFew(details: readonly string[]): string[] {
  const hidden = details.length - DETAILS_SHOWN;
  return [...details.slice(0, DETAILS_SHOWN), ...(hidden > 0 ? [`and ${hidden} more`] : [])];
}

function isClean({ outcome }: Judgement): boolean {
  return outcome === "clean";
}

function shareOf(judgements: Judgement[], test: (judgement: Judgement) => boolean): number {
  return judgements.filter(test).length / judgements.length;
}
