// For a grammar that has several ways to write something: a way that fails is taken back.

import { isNode, typeOf } from "../../nodes.js";
import { fieldPath, type Form, type Job, type Output, type Part } from "../output.js";

export interface Search extends Job {
  /** The decisions that are made otherwise, by their owner or their kind. */
  flips: Map<unknown, Set<string>>;
  /** Places in the source beside which no node is copied whole. */
  reopened: Set<number>;
  forms: Map<unknown, Arranged[]>;
  depth: number;
  /** Forms that lay too deep for the stack, and were taken on trust. */
  trusted: Arranged[];
}

export interface Arranged extends Form {
  out?: Output | undefined;
  isOpen?: boolean;
  isCopy?: boolean;
  /** Its parts in the source, if they are to be followed. */
  olds?: Part[] | undefined;
  /** In the source, another function would have written it. */
  isStrange?: boolean;
  /** The decisions that are made otherwise so that every field finds a place. */
  plan?: number[];
  /** When read: how many brackets it had around it. */
  brackets?: number;
}

/** Past this much, and more than was kept, attempts may be taking exponential time. */
const FREE_WASTE = 50_000;

export function refuse(out: Output, value: unknown): void {
  if (out.form && !out.failed) accuse(out, fieldPath(out), value, 0);
  out.failed = true;
}

/** Notes that the text must be parsed again, to be sure that it gives the tree. */
export function inDoubt(out: Output): Output {
  out.isSure = false;
  return out;
}

export function accuse(out: Output, path: string, value: unknown, bonus: number): void {
  const progress = out.parts.length + bonus;
  if (progress > (out.blame?.progress ?? -1)) out.blame = { path, value, progress };
}

/** Runs `body`, and takes back what it wrote if it fails. */
export function attempt(out: Output, body: () => void): boolean {
  if (out.failed) return false;
  const { text, lastToken, spare, gap, pos, lead, isSeparated, key } = out;
  const [seams, parts, taken] = [out.seams.length, out.parts.length, out.taken.length];
  body();
  if (!(out.failed as boolean)) return true;
  out.waste += out.text.length - text.length + 1;
  if (out.waste > FREE_WASTE + 16 * (out.text.length + out.parts.length + pos))
    throw new RangeError("too many attempts");
  Object.assign(out, { text, lastToken, spare, gap, pos, lead, isSeparated, key, failed: false });
  if (out.seams.length > seams) out.seams.length = seams;
  if (out.parts.length > parts) out.parts.length = parts;
  if (out.taken.length > taken) for (const queue of out.taken.splice(taken)) queue.taken--;
  return false;
}

export function isFlipped(job: Search, owner: unknown, name: string, kind: string): boolean {
  if (job.flips.size === 0) return false;
  const isKept = job.source !== "" && isNode(owner) && !job.changed.has(owner);
  return job.flips.get(owner)?.has(name) === true || (!isKept && job.flips.has(kind));
}

/** Whether to go the other way here, as mending or a plan may ask. */
export function decide(out: Output, label: string): boolean {
  const { job, decisions, key } = out;
  const form: Arranged | null = out.form;
  if (!form || out.pos >= 0 || out.failed) return false;
  const number = decisions.length;
  const [owner, name] = [form.path ? form.value : null, `${label} ${String(number)}`];
  const kind = `${label} ${form.path} ${typeOf(form.value)}.${key}`;
  decisions.push({ owner, name, kind, index: out.parts.length });
  return form.plan?.includes(number) === true || isFlipped(job as Search, owner, name, kind);
}
