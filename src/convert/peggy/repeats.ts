// Peggy's `item|min..max, separator|`, from parts that are already converted.

import { LIMITS } from "../../grammar/limits.js";
import { quantifierText } from "../characters.js";
import type { Names } from "../names.js";

export interface Repetition {
  /** Both can take a suffix as they are. */
  item: string;
  separator: string | null;
  isRead: boolean;
}

export function constantRepeat(
  repetition: Repetition,
  min: number,
  max: number,
  names: Names,
): string {
  const { item, separator, isRead } = repetition;
  // Peggy makes every round that it may before it finds that they are too few.
  if (min > max) return `(${constantRepeat({ ...repetition, isRead: false }, 0, max, names)} [])`;
  if (separator === null || max === 1) return item + quantifierText(min, max);
  if (max === Infinity && min <= 1) return `${item} ${min === 0 ? "**" : "++"} ${separator}`;
  const more = quantifierText(Math.max(0, min - 1), max - 1);
  if (!isRead) return `(${item} (${separator} ${item})${more})${min === 0 ? "?" : ""}`;
  return listOf(item, `(${separator} @${item})${more}`, min, names);
}

/** One array of the first item and the others. */
function listOf(first: string, others: string, min: number, names: Names): string {
  const [head, tail] = [names.fresh("head"), names.fresh("tail")];
  const some = `${head}:${first} ${tail}:${others} { [${head}, ...${tail}] }`;
  return min === 0 ? `(${some} | "" { [] })` : `(${some})`;
}

export interface VariableBounds {
  /** Computed fields that come first. */
  fields: string[];
  /** A call of the helper that counts. */
  counter: string;
  /** The lower bound if it is a number, else 0. */
  min: number;
  /** Whether every item takes some text. */
  consumes: boolean;
}

export function variableRepeat(
  { item, separator, isRead }: Repetition,
  { fields, counter, min, consumes }: VariableBounds,
  names: Names,
): string {
  const rounds = names.fresh("rounds");
  const ask = (method: string): string => `&{ ${rounds}.${method}() }`;
  const round = (before: string): string =>
    `(${ask("hasRoom")} ${before}${isRead ? "@" : ""}${item} ${ask("add")})`;
  const count = (least: number): string =>
    quantifierText(least, consumes ? Infinity : LIMITS.repetitionCount);
  const repeated = (): string => {
    if (separator === null) return round("") + count(min);
    // The separator stays behind an item, or a rule that it calls could look left recursive.
    const [first, more] = [round(""), round(`${separator} `) + count(Math.max(0, min - 1))];
    if (!isRead) return `(${first} ${more})${min === 0 ? "?" : ""}`;
    return listOf(first, more, min, names);
  };
  // An @ or an action keeps the counter's label inside.
  const rest = isRead
    ? `@${repeated()} ${ask("isEnough")}`
    : `${repeated()} ${ask("isEnough")} { null }`;
  return `(${[...fields, `${rounds}:{ ${counter} }`, rest].join(" ")})`;
}
