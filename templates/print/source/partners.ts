// Pairs the parts of a changed node with those that it had in the source.

import type { Job, Part } from "../output.js";
import { originOf } from "./reading.js";

/** The same for a part in the source and in the edited tree. */
export function identityOf(job: Job, { key, text, child }: Part): unknown {
  if (!child || key[0] !== ".") return `${key} ${text}`;
  return originOf(job, child.value)?.start ?? child;
}

/** For each part, the place of the old one that it is or replaces; -1 for none. */
export function partnersOf(job: Job, olds: Part[], parts: Part[]): number[] {
  const partners = parts.map(() => -1);
  const used = new Set([-1]);
  const pair = (index: number, place: number, fits = olds[place]?.key === parts[index]?.key) => {
    if (!fits || partners[index] !== -1 || used.has(place)) return;
    partners[index] = place;
    used.add(place);
  };
  const oldIds = olds.map((part) => identityOf(job, part));
  const ids = parts.map((part) => identityOf(job, part));
  const isValue = (index: number) => parts[index]?.key[0] === ".";
  const pairRun = (index: number, place: number, step: number) => {
    pair(index, place);
    for (; parts[index] && ids[index] === oldIds[place]; place += step) {
      if (isValue(index)) pair(index, place);
      index += step;
    }
  };
  const pairByIdentity = (takesLiterals: boolean) => {
    const places = new Map<unknown, number[]>();
    for (let place = olds.length - 1; place > 0; place--) {
      const id = oldIds[place];
      if (!used.has(place) && !places.get(id)?.push(place)) places.set(id, [place]);
    }
    for (const [index, id] of ids.entries()) {
      const isOpen = partners[index] === -1 && (takesLiterals || isValue(index));
      if (isOpen) pair(index, places.get(id)?.pop() ?? -1);
    }
  };
  const pairBeside = (step: number, fits: (place: number) => boolean) => {
    for (let index = step > 0 ? 1 : parts.length - 2; parts[index]; index += step) {
      const place = (partners[index - step] ?? -1) + step;
      if (partners[index] === -1 && place > 0 && fits(place)) pair(index, place);
    }
  };
  const beginsLine = (place: number) =>
    /[\r\n]/.test(job.source.slice(olds[place - 1]?.end, olds[place]?.start));
  // Values first. A literal goes with the value on its line, and so do its comments.
  pairRun(0, 0, 1);
  pairRun(parts.length - 1, olds.length - 1, -1);
  pairByIdentity(false);
  pairBeside(-1, (place) => beginsLine(place) && !beginsLine(place + 1));
  pairBeside(1, (place) => !beginsLine(place));
  pairBeside(-1, (place) => !beginsLine(place + 1));
  for (const takesLiterals of [false, true]) {
    if (takesLiterals) pairByIdentity(true);
    pairBeside(1, () => true);
    pairBeside(-1, () => true);
  }
  return partners;
}
