import { reachable } from "../analysis/terms/graph.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { referencesIn, type Grammar } from "../grammar/model.js";

/** Imported files are libraries, so only the root file's rules must all be used. */
export function warnOfUnusedRules(
  { rules, starts, skips, comments, files }: Grammar,
  diagnostics: Diagnostics,
): void {
  const uses = new Map<string, string[]>();
  for (const { name, body, skipping, parameters } of rules) {
    const called = referencesIn(body, parameters);
    uses.set(name.text, [
      ...(uses.get(name.text) ?? []),
      ...called,
      ...(skipping ? [skipping.text] : []),
    ]);
  }
  const plain = rules.filter(({ parameters }) => parameters.length === 0);
  const first = plain.find(({ isToken }) => !isToken) ?? plain[0];
  const roots = (starts.length > 0 || !first ? starts : [first.name]).map(({ text }) => text);
  const used = reachable(
    [...roots, ...[...skips, ...comments].flatMap((body) => referencesIn(body))],
    (name) => uses.get(name) ?? [],
  );
  // A misspelt name would make everything behind it look unused.
  if (roots.length === 0 || [...used].some((name) => !uses.has(name) && name !== "nothing")) return;
  for (const { name, change } of rules) {
    if (used.has(name.text) || name.at.file !== files[0]) continue;
    const fix = change
      ? `parsing starts at "${roots[0]}"; to start where the imported grammar does, put this first, or give %start`
      : "remove it, or name it in %start";
    diagnostics.warn(name.at, `"${name.text}" is never used`, fix);
  }
}
