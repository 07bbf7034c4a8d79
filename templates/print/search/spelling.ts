// New keywords that may be in any case are spelt as the source spells them.

import { isNode } from "../../nodes.js";
import type { Form, Job, Part } from "../output.js";
import { anyPartsOf, piecesOf } from "../pieces.js";
import type { Search } from "./attempts.js";
import { isAfresh, unlessEndless } from "./forms.js";

const CASE_STYLES = [
  (lower: string) => lower,
  (lower: string) => lower.toUpperCase(),
  (lower: string) => lower.replace(/\p{L}/u, (first) => first.toUpperCase()),
];

/** The key of a token whose text the tree does not keep says how it is scanned. */
function isCaseless({ parser }: Job, { key, text }: Pick<Part, "key" | "text">): boolean {
  const forms = [text.toLowerCase(), text.toUpperCase()];
  if (key[0] !== "'" || forms[0] === forms[1]) return false;
  if (key[1] === "/") return /\/i\w*$/.test(key);
  return forms.every((own) => parser.endOfToken(key.slice(1), own, 0) === own.length);
}

const knownKeywords = new WeakMap<Job, Map<string, string>>();

/** By their lower case. This reads the whole source. */
function keywordsOf(job: Job): Map<string, string> {
  const keywords = new Map<string, string>();
  const lists = [job.whole ?? []];
  for (const parts of lists) {
    for (const part of parts.flatMap((own) => [...own.lead, own])) {
      const { child, text } = part;
      if (isCaseless(job, part)) keywords.set(text.toLowerCase(), text);
      if (!child) continue;
      const { value } = child;
      if (isNode(value)) lists.push(unlessEndless(() => anyPartsOf(job, value)) ?? []);
    }
  }
  knownKeywords.set(job, keywords);
  return keywords;
}

export function spelledPieces(job: Job, root: Form): ReturnType<typeof piecesOf> {
  const result = piecesOf(job, root);
  for (const piece of job.source ? result.pieces : []) {
    if (piece.start >= 0 || !isCaseless(job, piece) || isAfresh(job as Search, piece.owner))
      continue;
    const keywords = knownKeywords.get(job) ?? keywordsOf(job);
    const lower = piece.text.toLowerCase();
    const style = CASE_STYLES.find((own) =>
      [...keywords].every(([key, text]) => own(key) === text),
    );
    piece.text = keywords.get(lower) ?? (style && keywords.size > 0 ? style(lower) : piece.text);
  }
  return result;
}
