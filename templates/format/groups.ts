// Which groups break. As in Wadler's "A prettier printer", the outermost is asked first, and stays
// on one line if it fits there together with what follows it up to the next chance of a break.

import { BREAKS, BREAKS_WITH_GROUP, CONTINUES, type Gaps } from "./gaps.js";
import type { Outline, Stretch } from "./outline.js";
import { CHAINS, CLOSES, HINT_INDENT, HUGS, INDENTS, IS_GROUP, IS_OPENER, JOINS } from "./roles.js";

/** Drops the stretches that would only repeat the one around them. */
export function simplifyStretches({ count, stretches, wishes }: Outline, { kinds }: Gaps): void {
  for (let gap = 0; gap < count; gap++) {
    for (let own = stretches[gap]; own; own = own.inner) {
      const { shape, to, inner } = own;
      if (shape & HINT_INDENT && inner && inner.shape & INDENTS && inner.to === to) inner.shape = 0;
      const isSoft = (kinds[gap] ?? 0) & (BREAKS | BREAKS_WITH_GROUP);
      if (!(shape & IS_OPENER) || !isSoft) continue;
      for (let next = stretches[gap + 1]; next; next = next.inner) {
        // A list may have a last separator after it.
        const end = next.shape & CHAINS || (wishes[next.to + 1] ?? 0) & CLOSES ? to - 1 : to - 2;
        if (next.shape & JOINS && next.to === end) next.shape = 0;
        if (next.shape & IS_GROUP) break;
      }
    }
  }
}

/** A group can hug one block, but no line break of its own, and no two items with blocks. */
export function breakCrowdedGroups(
  { count, stretches }: Outline,
  { kinds, nextBreak }: Gaps,
): void {
  const open: Stretch[] = [];
  for (let gap = 1; gap < count; gap++) {
    for (let own = stretches[gap]; own; own = own.inner) {
      if (!(own.shape & IS_GROUP)) continue;
      own.isBroken = false;
      own.firstBreak = nextBreak[gap] ?? 0;
      innermostAt(open, gap);
      // In `f({ a: function () {`, the line ends at the first brace.
      const isFirst =
        own.firstBreak <= own.to && !(own.shape & HUGS) && (kinds[gap] ?? 0) & BREAKS_WITH_GROUP;
      for (let index = open.length - 1; isFirst && (open[index]?.firstBreak ?? 0) > gap; index--)
        (open[index] as Stretch).firstBreak = gap;
      open.push(own);
    }
    const kind = kinds[gap] ?? 0;
    if (!(kind & (BREAKS | BREAKS_WITH_GROUP))) continue;
    const group = innermostAt(open, gap);
    if (!group || kind & CONTINUES) continue;
    const isBetweenBlocks = (nextBreak[group.from] ?? 0) < gap && (nextBreak[gap] ?? 0) <= group.to;
    if (kind & BREAKS || isBetweenBlocks) group.isBroken = true;
  }
}

export function innermostAt(open: Stretch[], gap: number): Stretch | undefined {
  while (open.length > 0 && (open[open.length - 1]?.to ?? 0) < gap) open.pop();
  return open.length > 0 ? open[open.length - 1] : undefined;
}

/** `room` is what is left of the line at the stretch's first gap. */
export function fitsIn(
  { from, to, shape, firstBreak }: Stretch,
  gaps: Gaps,
  room: number,
): boolean {
  const { columns, nextBreak, nextChance } = gaps;
  const forced = nextBreak[from] ?? 0;
  if (forced <= to && !(shape & HUGS)) return false;
  const end = forced <= to ? firstBreak : (nextChance[to + 1] ?? 0);
  return (columns[end] ?? 0) - (columns[from] ?? 0) <= room;
}
