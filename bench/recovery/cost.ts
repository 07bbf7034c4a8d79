// What one error in a large file costs, beside a parse of the file without it.

import { count, milliseconds, times, verdict } from "../support/markdown.js";
import { accepts } from "../support/modules.js";
import { median } from "../support/statistics.js";
import type { RealFile } from "../trials/languages.js";
import type { Language } from "./languages.js";
import { DAMAGES, makeMutants } from "./mutants.js";
import type { Subject } from "./parsers.js";

const LARGE = 300_000;
const MUTANTS_OF_EACH_KIND = 40;
const TURNS = 3;
const LIMITS = { median: 5, worst: 20 };

export const COST_HEAD: string[] = ["language", "characters", "valid", "median", "worst", "limits"];

export function costRow(
  language: Language,
  files: RealFile[],
  { parse, parseTolerant }: Subject,
  seed: number,
): string[] {
  const large = largeFile(language, files, parse);
  const mutants = DAMAGES.flatMap((damage) =>
    makeMutants(language, [large], damage, parse, { seed, count: MUTANTS_OF_EACH_KIND }),
  );
  for (const { text } of mutants) parseTolerant(text);
  const runs = mutants.map(({ text }) => {
    const turns = Array.from({ length: TURNS }, () => ({
      valid: timeOf(() => parse(large.text)),
      broken: timeOf(() => parseTolerant(text)),
    }));
    // The best of each, since other processes can only add time.
    const valid = Math.min(...turns.map((turn) => turn.valid));
    return { valid, broken: Math.min(...turns.map((turn) => turn.broken)) };
  });
  const valid = median(runs.map((run) => run.valid));
  const ratios = runs.map(({ broken }) => broken / valid);
  const [middle, worst] = [median(ratios), Math.max(...ratios)];
  const isMet = middle <= LIMITS.median && worst <= LIMITS.worst;
  const figures = [milliseconds(valid), times(middle), times(worst)];
  return [language.title, count(large.text.length), ...figures, verdict(isMet)];
}

/** The files one after another, and over again, for as long as that stays valid. */
function largeFile(
  { join = (texts) => texts.join("\n") }: Language,
  files: RealFile[],
  parse: Subject["parse"],
): RealFile {
  const usable = files
    .filter(({ text }) => accepts(parse, join([text, text])))
    .map(({ text }) => text);
  if (usable.length === 0) throw new Error("No file can be joined to another.");
  const texts: string[] = [];
  for (let length = 0; length < LARGE; length += texts.at(-1)?.length ?? 0)
    texts.push(usable[texts.length % usable.length] ?? "");
  return { name: "large", text: Buffer.from(join(texts)).toString() };
}

function timeOf(task: () => unknown): number {
  const start = performance.now();
  task();
  return performance.now() - start;
}
