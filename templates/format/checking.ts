// For a grammar in which whitespace can change how tokens are read, as it does in `- -x`. The new
// text is parsed again, and gaps stay as the source has them where that gives another parse.

import { entriesOf } from "../base/log.js";
import { pageOf, type Page, type Reading } from "./format.js";
import { LayoutParser, ROLES } from "./generated.js";
import type { Outline } from "./outline.js";
import { IS_LITERAL, IS_TOKEN, KEPT, SAME_EMPTINESS, SAME_KIND } from "./roles.js";
import type { Style } from "./writer.js";

/** The gaps that are suspected first, counted from the token that was misread. */
const SUSPECTS = [1, 0, -1, 2, -2, 3, -3];
/** How much text may be parsed in search of the mildest remedy, and in how many drafts at least. */
const MAX_CHECKED_TEXT = 10_000_000;
const MIN_CHECKS = 24;

export function soundPageOf(reading: Reading, style: Style): Page {
  const { outline } = reading;
  const { source, count } = outline;
  let page = pageOf(reading, style);
  let flaw = firstMisread(reading, page);
  let checks = Math.max(MIN_CHECKS, MAX_CHECKED_TEXT / (1000 + source.length));
  /** Tries a wish on some gaps, and keeps it if the parse then gets further. */
  const helps = (wish: number, isMeant: (gap: number) => boolean, isKept = false): boolean => {
    const { wishes } = outline;
    outline.wishes = wishes.map((own, gap) => (gap <= count && isMeant(gap) ? own | wish : own));
    const draft = pageOf(reading, style);
    const next = draft.text === page.text ? flaw : firstMisread(reading, draft);
    checks--;
    const isBetter = next > flaw;
    if (isBetter || isKept) [page, flaw] = [{ ...draft, isSettled: false }, next];
    else outline.wishes = wishes;
    return isBetter;
  };
  for (let reach = 1; flaw <= count;) {
    const at = flaw;
    const suspects = SUSPECTS.map((step) => at + step).filter((gap) =>
      isRespaced(outline, page, gap),
    );
    const isMended = suspects.some((suspect) => {
      const pair = pairAt(outline, suspect);
      const isAlike = (gap: number) => pairAt(outline, gap) === pair;
      return [SAME_EMPTINESS, SAME_KIND, KEPT].some((wish) => checks > 0 && helps(wish, isAlike));
    });
    if (isMended) continue;
    // With every gap kept, the text is the source.
    if (checks > 0) reach = 1;
    while (!helps(KEPT, (gap) => Math.abs(gap - at) <= reach, true)) reach *= 4;
    reach *= 4;
  }
  return page;
}

export function isRespaced(
  { source, count, starts, ends }: Outline,
  page: Page,
  gap: number,
): boolean {
  if (gap < 0 || gap > count) return false;
  const end = ends[gap - 1] ?? 0;
  const newEnd = (page.starts[gap - 1] ?? 0) + end - (starts[gap - 1] ?? 0);
  return source.slice(end, starts[gap]) !== page.text.slice(newEnd, page.starts[gap]);
}

/** Equal for gaps between the same literals, or between tokens of the same role. */
export function pairAt({ source, count, starts, ends, roleIds }: Outline, gap: number): string {
  const nameOf = (token: number): string => {
    const id = token < count ? (roleIds[token] ?? -1) : -1;
    return (ROLES[id]?.shape ?? 0) & IS_LITERAL
      ? source.slice(starts[token], ends[token])
      : `\0${String(id)}`;
  };
  return `${nameOf(gap - 1)} ${nameOf(gap)}`;
}

/** The first token that is read otherwise than in the source; Infinity if the parses are alike. */
export function firstMisread({ parser, entries, outline }: Reading, page: Page): number {
  if (page.text === outline.source) return Infinity;
  const again = new LayoutParser(page.text, parser.options, 0);
  let failedAt = Infinity;
  try {
    const outcome = again.run(true);
    if (!("value" in outcome)) failedAt = outcome.pos;
  } catch {
    // The grammar's own code has met something that the source does not hold.
    failedAt = 0;
  }
  const read = entriesOf(again.logged);
  const { count, starts, ends } = outline;
  let [token, regrouped] = [0, Infinity];
  for (const [index, { id, start, end }] of read.entries()) {
    if (id !== entries[index]?.id) regrouped = Math.min(regrouped, token);
    if (start === end || !((ROLES[id]?.shape ?? 0) & IS_TOKEN)) continue;
    if (start !== page.starts[token] || end - start !== (ends[token] ?? 0) - (starts[token] ?? 0))
      return Math.min(token, count);
    token++;
  }
  if (failedAt < Infinity) {
    while (token < count && (page.starts[token] ?? 0) < failedAt) token++;
    return token;
  }
  return read.length === entries.length ? regrouped : Math.min(regrouped, token);
}
