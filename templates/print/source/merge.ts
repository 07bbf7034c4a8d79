// Lays the parts of a changed node over its old ones, and keeps the text between them.

import { newPart, type Job, type Part } from "../output.js";
import { breaksLine, jointBefore, joinRemarks, type Remark } from "./joints.js";
import { partnersOf } from "./partners.js";

/** Joints of one kind can stand in for each other. */
export function kindOfJoint(parts: Part[], place: number): string {
  const { key = "", isSeparated } = parts[place] ?? {};
  return (parts[place - 1]?.key ?? "") + (isSeparated ? "\0" : "\x01") + key;
}

export function lineBreakOf(source: string): string {
  return (/\r?\n/.exec(source) ?? /\r/.exec(source))?.[0] ?? "\n";
}

/** The parts, each with what goes before it as its `lead`. */
export function mergeParts(job: Job, olds: Part[], parts: Part[]): Part[] {
  const { source } = job;
  const partners = partnersOf(job, olds, parts);
  const kept = new Set(partners);
  const joint = (place: number) => jointBefore(job, olds, place);
  const places = (index: number) => [partners[index - 1] ?? -1, partners[index] ?? -1] as const;
  let kinds: Map<string, number> | undefined;
  let lineBreak = "";
  /** The whitespace before the first item of a list. */
  const openings = new Map<string, string | number>();

  /** An old joint like that before a part. Where parts have gone, the wider gap stays. */
  const modelFor = (index: number) => {
    const [from, to] = places(index);
    const kind = kindOfJoint(parts, index);
    kinds ??= new Map(olds.map((_, place) => [kindOfJoint(olds, place), place]));
    const [after, before, other] = [from + 1, to, kinds.get(kind) ?? -1].map((place) =>
      kindOfJoint(olds, place) === kind ? joint(place) : undefined,
    );
    const isWider = (before?.space.length ?? 0) > (after?.space.length ?? 0);
    return isWider && to > from ? before : (after ?? before ?? other);
  };

  const guessSpace = (index: number, { key, isSeparated }: Part): string => {
    const [from, to] = places(index);
    const [previous = "", first] = [parts[index - 1]?.key, openings.get(key)];
    if (first !== undefined && (isSeparated || previous === key)) {
      const space = typeof first === "string" ? first : joint(first).space;
      return space || (breaksLine(joint(olds.length - 1).space) ? lineBreak : "");
    }
    const { space } = joint(from === 0 || (from > 0 && to < 0) ? from + 1 : to);
    if (breaksLine(space) && to < 0 && olds[from + 1]?.key[0] === '"')
      return space + (/^(\t| {2,8})(?=\S)/m.exec(source)?.[0] ?? "  ");
    const isTight = (from < 0 && /^"[([{]$/.test(previous)) || (to < 0 && /^"[)\]},;:]$/.test(key));
    return isTight && !breaksLine(space) ? "" : space;
  };

  /** The comments before an old part, after those of the parts that have gone. */
  const leadingOf = (to: number): Remark[] => {
    const remarks: Remark[] = [];
    let place = to;
    while (place > 0 && !kept.has(place - 1)) place--;
    for (; place < to; place++) {
      const { leading, rest: space } = joint(place);
      const moved = joint(place + 1).trailing.map((own) => ({ ...own, space }));
      remarks.push(...leading, ...moved);
    }
    return [...remarks, ...joint(to).leading];
  };

  for (const [index, part] of parts.entries()) {
    const [from, to] = places(index);
    const [before, old] = [olds[from], olds[to]];
    // The tree says nothing about the text of this token, so that in the source stays.
    if (old && part.key[0] === "'")
      [part.text, part.child] = [source.slice(old.start, old.end), null];
    if (old?.text === part.text && !part.child) [part.start, part.end] = [old.start, old.end];
    if (index === 0 || part.lead.some(({ key }) => key === "!")) continue;
    if (before && old?.isSeparated === part.isSeparated && to === from + 1) {
      if (!openings.has(part.key)) openings.set(part.key, to);
      part.lead = [newPart("", source.slice(before.end, old.start), before.end, old.start)];
      continue;
    }
    lineBreak ||= lineBreakOf(source);
    const model = modelFor(index);
    let own = model ? [newPart("", model.lead)] : part.lead;
    let lead = own.map(({ text }) => text).join("");
    let space = model?.space ?? guessSpace(index, part);
    // The `;` of `};` is no model for what is added at the end of that line.
    const endsLine = model && !lead && !space && !old && breaksLine(joint(from + 1).space);
    if (endsLine || (!model && /^\s*\n\s*$/.test(lead))) {
      [own, lead] = [[], ""];
      if (!breaksLine(space)) space = lineBreak + indentationAt(source, before?.start ?? 0);
    }
    if (!openings.has(part.key)) openings.set(part.key, space);
    const { trailing } = joint(before ? from + 1 : -1);
    const [first, ...others] = leadingOf(to);
    // A comment above a closing bracket is indented more deeply than the bracket.
    const isDeeper = part.key[0] !== "." && breaksLine(first?.space ?? "");
    const isLeadFirst = trailing[trailing.length - 1]?.endsLine !== false && !breaksLine(lead);
    const remarks = [
      ...trailing,
      ...(isLeadFirst ? [] : [{ space: "", text: lead, endsLine: false }]),
      ...(first ? [isDeeper ? first : { ...first, space }, ...others] : []),
      { space: (first && joint(to).rest) || space, text: "", endsLine: false },
    ];
    part.lead = [...(isLeadFirst ? own : []), newPart("", joinRemarks(remarks, lineBreak))];
  }
  return parts;
}

export function indentationAt(text: string, pos: number): string {
  return /[ \t]*/.exec(text.slice(text.lastIndexOf("\n", pos - 1) + 1))?.[0] ?? "";
}
