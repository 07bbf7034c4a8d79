// Finds a place for the comments of a node that had to be written afresh.

import type { StartRule } from "../../base/types.js";
import { MAIN_SKIPPING, SPACES } from "../../tree-generated.js";
import { jointBefore } from "../source/joints.js";
import { indentationAt, lineBreakOf } from "../source/merge.js";
import type { Arranged, Search } from "./attempts.js";
import { findDifference, parsedOrError, type Draft } from "./flaws.js";
import { isAfresh } from "./forms.js";

/** The nearest place first. */
const REFUGES = ["before it", "above its line", "after its line", "at the top"] as const;

export function withStrays(
  job: Search,
  draft: Draft,
  tree: unknown,
  rule: StartRule | null,
): Draft {
  const { text, starts } = draft;
  const strays = (job.flips.size > 0 ? draft.placed : []).flatMap(({ form, from }) => {
    const olds = (isAfresh(job, form) && (form as Arranged).olds) || [];
    const joints = olds.map((_, place) => jointBefore(job, olds, place));
    const remarks = joints.flatMap(({ trailing, leading }) => [...trailing, ...leading]);
    return remarks.length > 0 ? { start: starts[from] ?? text.length, remarks } : [];
  });
  if (strays.length === 0 || rule === null) return draft;
  strays.sort((a, b) => a.start - b.start);
  const space = SPACES.get(MAIN_SKIPPING) ?? "";
  for (const refuge of REFUGES) {
    let [result, pos] = ["", 0];
    for (const { start, remarks } of strays) {
      const indentation = indentationAt(text, start);
      const lineStart = text.slice(0, start).lastIndexOf("\n") + 1 + indentation.length;
      const lineEnd = start + text.slice(start).search(/[\r\n]|$/);
      const place = [start, lineStart, lineEnd, 0][REFUGES.indexOf(refuge)] ?? 0;
      const lineBreak = lineBreakOf(job.source) + (place > 0 ? indentation : "");
      result += text.slice(pos, place);
      pos = place;
      for (const remark of remarks) {
        if (refuge === "after its line") result += space + remark.text;
        else result += remark.text + (remark.endsLine ? lineBreak : space);
      }
    }
    result += text.slice(pos);
    if (!findDifference(tree, parsedOrError(job, result, rule)))
      return { ...draft, text: result, pieces: [], starts: [] };
  }
  return draft;
}
