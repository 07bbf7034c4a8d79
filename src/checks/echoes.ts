// %same, and code in a token, read the text of a label, which must be one piece of text.

import { allTerms, codeOf, termsIn, type Program, type Term } from "../analysis/terms/ir.js";
import { findVisibleLabels } from "../analysis/values/labels.js";
import { factsOf } from "../analysis/code/user-code.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { Code } from "../grammar/model.js";
import { placeWithin, type Place } from "../grammar/source.js";

export function checkEchoes(program: Program, diagnostics: Diagnostics): void {
  const tokens = program.rules.filter(({ isToken }) => isToken).map(({ body }) => body);
  const scanned = [...tokens, ...program.skips, ...program.comments];
  const read = new Set<Place>();
  for (const [term, labels] of scanned.flatMap((body) => [...findVisibleLabels(body)])) {
    const code = codeOf(term) as Code;
    for (const { name, start } of factsOf(code).uses) {
      const label = labels.get(name);
      for (const bind of label?.binds ?? []) read.add(bind.at);
      if (!label?.many || term.kind === "same") continue;
      const at = placeWithin(code.at, start, name.length);
      diagnostics.error(
        at,
        `In a token, "${name}" must be one piece of text, not several`,
        ONE_PIECE,
      );
    }
  }
  for (const term of scanned.flatMap((body) => termsIn(body))) {
    if (term.kind !== "bind" || term.body.kind === "compute" || read.has(term.at)) continue;
    diagnostics.warn(
      { ...term.at, end: term.at.start + term.name.length },
      "A label in a token gives no field, and nothing reads this one",
      "remove it, or move it to an ordinary rule that uses the token",
    );
  }
  const all = allTerms(program);
  const args = all.filter(({ parameter }) => parameter !== undefined).map((own) => termsIn(own));
  for (const term of all) if (term.kind === "same") checkSame(term, args, diagnostics);
}

const ONE_PIECE = "label the whole repetition, or give each part a label of its own";

function checkSame(
  { label, source, at }: Term & { kind: "same" },
  args: Term[][],
  diagnostics: Diagnostics,
): void {
  const isOutside = (inner: Term[]): boolean =>
    inner.some((own) => own.at === at) && !source?.binds.every((bind) => inner.includes(bind));
  if (!source || args.some(isOutside)) {
    const fix = `put ${label}: before an earlier element of this sequence or of one around it`;
    diagnostics.error(at, `There is no label "${label}" before this %same`, fix);
  } else if (source.many) {
    diagnostics.error(at, `"${label}" collects several matches, and %same needs one`, ONE_PIECE);
  } else if (source.binds.some(({ body }) => body.kind === "compute")) {
    const fix = `compare in a predicate: next:$e &{ next === ${label} }`;
    diagnostics.error(at, `"${label}" is computed, so it matched no text`, fix);
  }
}
