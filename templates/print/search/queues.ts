// Fields that collect what several labels match, as in `("name" name:id | "age" age:id)*`.

import type { Several } from "./fillers.js";
import { isList, isNode } from "../../nodes.js";
import type { Output, Part, Print, Queue } from "../output.js";
import { originOf } from "../source/reading.js";
import { putLead } from "../verbs.js";
import { attempt, decide, refuse } from "./attempts.js";
import { guideOf } from "./choices.js";

export function queueOf(out: Output, value: unknown): Queue {
  if (!isList(value) && value !== undefined) refuse(out, value);
  const [items, olds] = [isList(value) ? value : [], guideOf(out)];
  return { key: out.key, items, taken: 0, places: olds ? oldPlacesOf(out, items, olds) : [] };
}

/** A changed item takes the place of the one that it replaces, and a new one that of the next. */
function oldPlacesOf({ job, key }: Output, items: unknown[], parts: Part[]): number[] {
  const olds = parts.filter((part) => part.key === `.${key}`);
  let at = 0;
  return items.map((item, index) => {
    const isItem = ({ text, child, start }: Part) =>
      isNode(item) ? child !== null && originOf(job, item)?.start === start : text === item;
    const surplus = olds.length - at - (items.length - index);
    const skipped = olds.slice(at, at + Math.max(0, Math.min(surplus, 64)) + 1).findIndex(isItem);
    at += Math.max(0, skipped);
    const old = olds[at];
    if (skipped >= 0 || surplus >= 0) at++;
    return old?.start ?? job.source.length;
  });
}

/** `kept` items are left for later labels. */
export function putNext(out: Output, queue: Queue, print: Print, kept = 0): void {
  out.key = queue.key;
  if (out.failed || queue.taken + kept >= queue.items.length) out.failed = true;
  else {
    out.taken.push(queue);
    print(out, queue.items[queue.taken++]);
  }
}

export function isLeft({ items, taken }: Queue): boolean {
  return taken < items.length;
}

export function endQueue(out: Output, queue: Queue): void {
  const hasFailed = out.failed;
  out.failed = false;
  if (isLeft(queue)) refuse(out.at(queue.key), queue.items[queue.taken]);
  else if (hasFailed && !out.blame) refuse(out.at(queue.key), queue.items);
  out.failed ||= hasFailed;
}

/** Repeats `body` for as long as it takes items. */
export function putRounds(
  out: Output,
  body: (out: Output) => void,
  { min = 0, max = Infinity, separator = "" }: Several = {},
): void {
  for (let count = 0; count < max; count++) {
    const [{ pos }, taken] = [out, out.taken.length];
    const isWritten = attempt(out, () => {
      if (count > 0 && separator) putLead(out, separator, true);
      body(out);
      const isIdle = out.taken.length === taken && out.pos === pos;
      if (count >= min) out.failed ||= isIdle || decide(out, "option");
    });
    out.failed ||= !isWritten && count < min;
    if (!isWritten) return;
  }
}
