// A node as it stood in the source, and what becomes of the text between its parts after an edit.

import type { Span } from "../api.js";
import { countUpTo } from "../errors.js";
import type { Original } from "./original.js";
import type { Layout, Part, Token } from "./parts.js";
import type { Progress } from "./search.js";

/** A comment, with the whitespace before it. */
export interface Remark {
  space: string;
  text: string;
  endsLine: boolean;
}

/** The text between two parts. */
interface Joint {
  /** Separators and optional tokens. */
  lead: string;
  /** The whitespace that it would end with if it had no comments, and that it does end with. */
  space: string;
  rest: string;
  /** The comments that go with the part before it, and with the part after it. */
  trailing: Remark[];
  leading: Remark[];
}

/** A part with what goes before it, and the old part whose place it takes. */
export interface Merged {
  before: (Token | string)[];
  part: Part;
  old: Part | undefined;
}

function breaksLine(text: string): boolean {
  return /[\r\n]/.test(text);
}

/** The line that holds `pos`, which starts after its indentation. */
export function lineAround(text: string, pos: number): Span & { indentation: string } {
  const before = text.slice(text.slice(0, pos).lastIndexOf("\n") + 1, pos);
  const indentation = /[ \t]*/.exec(before)?.[0] ?? "";
  const start = pos - before.length + indentation.length;
  return { start, end: pos + text.slice(pos).search(/[\r\n]|$/), indentation };
}

/** Joints of one kind can stand in for each other. */
function kindOfJoint({ previous, list, key }: Part): string {
  return `${previous?.key}\0${list}\0${key}`;
}

export class Precedent {
  readonly layout: Layout;
  /** How many brackets each value had around it. */
  readonly brackets: Map<unknown, number>;
  private readonly original: Original;
  /** Where each identity stood, and where the last joint of each kind did. */
  private readonly places = new Map<unknown, number[]>();
  private readonly kinds = new Map<string, number>();

  constructor(layout: Layout, brackets: Map<unknown, number>, original: Original) {
    this.layout = layout;
    this.brackets = brackets;
    this.original = original;
  }

  /** Notes where in the source a new part stood, and how far it strays from what came next there. */
  follow(part: Part, at: Progress): void {
    this.index();
    const expected = this.layout.parts[at.place + 1];
    const isValue = part.key[0] === ".";
    const places = this.places.get(part.identity) ?? [];
    const place = places[countUpTo(places, at.place)] ?? places[0];
    if (isValue) at.first ??= place ?? -1;
    if (expected?.identity !== part.identity) {
      at.cost += this.kinds.has(kindOfJoint(part)) ? 1 : 2;
    }
    if (isValue && place !== undefined) at.place = place;
    else if (expected?.key === part.key) at.place++;
  }

  /** With `keepsLeads`, the parts' own separators and optional tokens replace those in the source. */
  merge(parts: Part[], keepsLeads: boolean): Merged[] {
    const { parts: olds } = this.layout;
    const partners = this.align(parts);
    const joints = this.jointsFor(new Set(partners));
    // The whitespace before the first part from each field.
    const openings = new Map<string, string>();
    return parts.map((part, index) => {
      const [from = -1, to = -1] = [partners[index - 1], partners[index]];
      const [old, after, before] = [olds[to], from < 0 ? undefined : joints[from + 1], joints[to]];
      const hasOwnLead = keepsLeads && part.lead.length > 0;
      const isIntact = to === from + 1 && (after || index === 0) && !hasOwnLead;
      if (old && isIntact && old.list === part.list) {
        if (!openings.has(part.key)) openings.set(part.key, before?.space ?? "");
        return { before: [this.textBefore(old)], part, old };
      }
      const model = this.modelFor(part, from, to, joints);
      let lead: (Token | string)[] = model && !hasOwnLead ? [model.lead] : part.lead;
      let space = model?.space ?? this.guessSpace(part, from, to, joints, openings.get(part.key));
      if (!model && /^\s*\n\s*$/.test(textOf(lead))) {
        lead = [];
        if (!breaksLine(space)) space = this.original.lineBreak + this.indentationOf(from);
      }
      if (!openings.has(part.key)) openings.set(part.key, space);
      const [first, ...others] = before?.leading ?? [];
      // A comment above a closing bracket is indented more deeply than the bracket.
      const keepsSpace = first && part.key[0] !== "." && breaksLine(first.space);
      const leading = first ? [keepsSpace ? first : { ...first, space }, ...others] : [];
      const rest = (first && before?.rest) || space;
      return { before: this.compose(lead, after?.trailing ?? [], leading, rest), part, old };
    });
  }

  /** The comments between its own parts. */
  remarks(): Remark[] {
    const joints = this.layout.parts.map((old) => this.jointBefore(old));
    return joints.flatMap(({ trailing, leading }) => [...trailing, ...leading]);
  }

  /** The joint before each old part. The comments of a part that has gone join the next one's. */
  private jointsFor(kept: Set<number>): Joint[] {
    const joints = this.layout.parts.map((old) => this.jointBefore(old));
    const orphans: Remark[] = [];
    for (const [place, joint] of joints.entries()) {
      for (const remark of joint.leading) orphans.push(remark);
      if (kept.has(place)) joint.leading = orphans.splice(0);
      else {
        const { trailing = [] } = joints[place + 1] ?? {};
        for (const remark of trailing) orphans.push({ ...remark, space: joint.rest });
      }
    }
    return joints;
  }

  /** An old joint like the one before `part`, which stands for `to` and follows `from`. */
  private modelFor(part: Part, from: number, to: number, joints: Joint[]): Joint | undefined {
    const kind = kindOfJoint(part);
    const [after, before, other] = [from < 0 ? -1 : from + 1, to, this.kinds.get(kind) ?? -1].map(
      (place) => {
        const old = this.layout.parts[place];
        return old && kindOfJoint(old) === kind ? joints[place] : undefined;
      },
    );
    // Where parts have gone, the wider gap stays, so that groups of lines stay apart.
    const isWider = to > from && (before?.space.length ?? 0) > (after?.space.length ?? 0);
    return isWider ? before : (after ?? before ?? other);
  }

  private guessSpace(
    part: Part,
    from: number,
    to: number,
    joints: Joint[],
    opening?: string,
  ): string {
    const { lineBreak, indent } = this.original;
    const { key, list, previous } = part;
    if (opening !== undefined && (list !== null || previous?.key === key)) {
      return opening || (breaksLine(joints.at(-1)?.space ?? "") ? lineBreak : "");
    }
    const { space = "" } = joints[from === 0 || (from > 0 && to < 0) ? from + 1 : to] ?? {};
    if (breaksLine(space)) {
      const opensBlock = to < 0 && this.layout.parts[from + 1]?.key[0] === '"';
      return opensBlock ? space + indent : space;
    }
    const isAfterOpener = from < 0 && /^"[([{]$/.test(previous?.key ?? "");
    return isAfterOpener || (to < 0 && /^"[)\]},;:]$/.test(key)) ? "" : space;
  }

  private compose(
    lead: (Token | string)[],
    trailing: Remark[],
    leading: Remark[],
    rest: string,
  ): (Token | string)[] {
    const isLeadFirst = trailing.at(-1)?.endsLine !== false && !breaksLine(textOf(lead));
    const middle = isLeadFirst ? [] : [{ space: "", text: textOf(lead), endsLine: false }];
    let [composed, endsLine] = ["", false];
    for (const own of [...trailing, ...middle, ...leading, { space: rest, text: "", endsLine }]) {
      const blank = /^\s*/.exec(own.space + own.text)?.[0] ?? "";
      const isOpen = endsLine && !blank.includes(this.original.lineBreak.slice(-1));
      composed += (isOpen ? this.original.lineBreak : "") + own.space + own.text;
      endsLine = own.endsLine;
    }
    return isLeadFirst ? [...lead, composed] : [composed];
  }

  /** For each part, the place of the old one that it is or replaces; -1 for none. */
  private align(parts: Part[]): number[] {
    this.index();
    const { parts: olds } = this.layout;
    const partners = parts.map(() => -1);
    const used = new Set<number>();
    const pair = (
      index: number,
      place = -1,
      fits = olds[place]?.key === parts[index]?.key,
    ): void => {
      if (!fits || partners[index] !== -1 || !olds[place] || used.has(place)) return;
      partners[index] = place;
      used.add(place);
    };
    const pairRun = (index: number, place: number, step: number): void => {
      pair(index, place);
      for (
        ;
        parts[index] && parts[index]?.identity === olds[place]?.identity;
        index += step, place += step
      ) {
        if (parts[index]?.key[0] === ".") pair(index, place);
      }
    };
    const tried = new Map<unknown, number>();
    const pairByIdentity = ({ identity }: Part, index: number): void => {
      const places = this.places.get(identity) ?? [];
      let at = tried.get(identity) ?? 0;
      while (at < places.length && partners[index] === -1) pair(index, places[at++]);
      tried.set(identity, at);
    };
    const pairWithNeighbours = (crossesLines: boolean): void => {
      const beside = (index: number, step: number): number => {
        const place = partners[index - step] ?? -1;
        const isCut =
          !crossesLines && breaksLine(this.textBefore(olds[Math.max(place, place + step)]));
        return place < 0 || isCut ? -1 : place + step;
      };
      // A literal that began a line belongs to what came after it.
      for (let index = parts.length - 1; index > 0 && !crossesLines; index--) {
        if (breaksLine(this.textBefore(olds[beside(index, -1)]))) pair(index, beside(index, -1));
      }
      for (let index = 1; index < parts.length; index++) pair(index, beside(index, 1));
      for (let index = parts.length - 1; index > 0; index--) {
        const place = beside(index, -1);
        const isLiteral = parts[index]?.key[0] === '"' && olds[place]?.key[0] === '"';
        pair(index, place);
        pair(index, place, isLiteral && place === beside(index, 1));
      }
    };
    // Values first. A literal goes with the value on its line, and so do its comments.
    pairRun(0, 0, 1);
    pairRun(parts.length - 1, olds.length - 1, -1);
    parts.forEach((part, index) => part.key[0] === "." && pairByIdentity(part, index));
    pairWithNeighbours(false);
    pairWithNeighbours(true);
    parts.forEach(pairByIdentity);
    pairWithNeighbours(true);
    return partners;
  }

  private textBefore(old: Part | undefined): string {
    return old?.previous ? this.original.text.slice(old.previous.end, old.start) : "";
  }

  /** Put off, since most readings only tell which method a node was parsed by. */
  private index(): void {
    if (this.places.size > 0) return;
    for (const [place, part] of this.layout.parts.entries()) {
      const { identity } = part;
      if (!this.places.get(identity)?.push(place)) this.places.set(identity, [place]);
      this.kinds.set(kindOfJoint(part), place);
    }
  }

  private indentationOf(place: number): string {
    const { start = 0 } = this.layout.parts[Math.max(0, place)] ?? {};
    return lineAround(this.original.text, start).indentation;
  }

  private jointBefore({ previous, key, start: end }: Part): Joint {
    const { text } = this.original;
    const remarks: Remark[] = [];
    let [lead, rest, trailing] = ["", "", 0];
    let isOnFirstLine = previous?.previous !== null;
    for (let pos = previous?.end ?? end; pos < end;) {
      const commentEnd = this.original.commentEnd(pos, end);
      const piece = text.slice(pos, Math.max(commentEnd, pos + 1));
      pos += piece.length;
      if (commentEnd === pos) {
        const endsLine = /^[ \t]*(?:[\r\n]|$)/.test(text.slice(pos, end + 1));
        remarks.push({ space: rest, text: piece, endsLine });
        // A heading, which has a blank line after it, stays with the bracket before it.
        const isHeading =
          previous?.key[0] !== "." && /^[ \t]*\r?\n\s*\n/.test(text.slice(pos, end));
        const isAlone = previous?.key === "start" && key === "end";
        if ((isOnFirstLine && endsLine) || isHeading || isAlone) trailing = remarks.length;
        rest = "";
      } else if (/\s/.test(piece)) {
        rest += piece;
        isOnFirstLine &&= !breaksLine(piece);
      } else {
        lead += rest + piece;
        trailing = remarks.length;
        rest = "";
      }
    }
    const leading = remarks.splice(trailing);
    return { lead, space: leading[0]?.space ?? rest, rest, trailing: remarks, leading };
  }
}

function textOf(tokens: (Token | string)[]): string {
  return tokens.map((token) => (typeof token === "string" ? token : token.text)).join("");
}
