// Writes each node once for each function that is tried on it, so that choices stay linear.

import { isNode, isObject, typeOf } from "../../nodes.js";
import { NODE_PRINTERS, type Given } from "../../tree-generated.js";
import { copyOf, selfHolding } from "../draft.js";
import { addPart, fieldPath, nextStart } from "../output.js";
import type { Form, Job, Output, Part, Print } from "../output.js";
import { anyPartsOf } from "../pieces.js";
import { mergeParts } from "../source/merge.js";
import { oldPartsOf, originOf, outputOf } from "../source/reading.js";
import { childPart, isOwnForm } from "../verbs.js";
import { accuse, refuse, type Arranged, type Search } from "./attempts.js";

const MAX_ARRANGED_DEPTH = 32;
const MAX_INLINE_VALUES = 8;
const MAX_PLANS = 256;

export function addChild(out: Output, given: Form): void {
  if (out.failed) return;
  const job = out.job as Search;
  if (out.pos >= 0) {
    const brackets = out.bracketed === given.value ? out.brackets : 0;
    const part = childPart(out, Object.assign(given, { brackets }));
    out.failed = part.start >= 0 && part.start !== out.pos && part.start !== nextStart(out);
    addPart(out, part);
    return;
  }
  const known = job.forms.get(given.value) ?? [];
  const levels = String(given.levels);
  let child = known.find((own) => own.print === given.print && String(own.levels) === levels);
  if (!child) job.forms.set(given.value, [...known, given]);
  child ??= given;
  if (child.isOpen) throw selfHolding(given.path);
  if (job.depth < MAX_ARRANGED_DEPTH) arrange(job, child);
  else job.trusted.push(child);
  if (child.out?.failed) {
    const { path, value, progress } = child.out.blame ?? { ...child, progress: 0 };
    accuse(out, path, value, 1 - 1 / (progress + 2));
    out.failed = true;
  } else addPart(out, childPart(out, child));
}

/** Whether to write a list or a plain object now. One that lies deep becomes a part. */
export function nests(out: Output, value: unknown, print: Print, ...levels: number[]): boolean {
  const form: Arranged | null = out.form;
  if (!form || out.pos >= 0 || form.olds || !isObject(value) || isNode(value)) return true;
  if (
    (form.value === value && !out.depth) ||
    out.bracketed === value ||
    ++out.depth < MAX_INLINE_VALUES
  )
    return true;
  addChild(out, { value, print, levels, path: form.path || "the root" });
  return false;
}

/** As `enters`, for a node that needs to know which operators stand around it. */
export function entersOperator<Type extends string>(
  out: Output,
  node: unknown,
  type: Type,
  print: Print,
  min: number,
  next: number,
): node is Given<Type> {
  if (typeOf(node) !== type) refuse(out, node);
  else if (!out.form || isOwnForm(out, node, print)) return !out.failed;
  else addChild(out, { value: node, print, levels: [min, next], path: fieldPath(out) });
  return false;
}

export function isAfresh({ flips }: Search, { value }: Form): boolean {
  return flips.get(value)?.has("afresh") === true;
}

/** Finds a node's old parts, and whether its old text will do as it is. */
function recall(job: Search, form: Arranged): void {
  const { value, path, levels = [] } = form;
  if (!path) form.olds = job.whole;
  const origin = path && job.source && isNode(value) && originOf(job, value);
  if (!origin) return;
  const isKept =
    !job.changed.has(value) &&
    !job.flips.has(value) &&
    !job.reopened.has(origin.start ?? -1) &&
    !job.reopened.has(origin.end ?? -1);
  // Under an operator that has changed, an operand further down may come to need brackets.
  const fits = isKept && !levels.some(Boolean);
  form.isCopy = fits && NODE_PRINTERS.get(typeOf(value))?.length === 1;
  if (form.isCopy) return;
  const own = unlessEndless(() => oldPartsOf(job, form));
  form.olds = own ?? unlessEndless(() => anyPartsOf(job, value, typeOf(origin)));
  form.isStrange = !own;
  form.isCopy = own ? fits : isKept && !form.olds;
}

/** A left-recursive rule can be followed for ever without getting further. */
export function unlessEndless<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

function arrange(job: Search, form: Arranged): void {
  if (form.out || form.isCopy) return;
  recall(job, form);
  if (form.isCopy as boolean | undefined) return;
  const { olds } = form;
  form.isOpen = true;
  job.depth++;
  if (isAfresh(job, form)) form.olds = undefined;
  let out = outputOf(job, form);
  const { blame } = out;
  if (out.failed && form.olds) {
    // Following the source may have led it astray.
    form.olds = undefined;
    out = outputOf(job, form);
  }
  // In `items:A* "|" items:B+`, the first label may have to leave items to the second.
  const plans: number[][] = [];
  for (let tried = 0; out.failed && tried < MAX_PLANS; tried++) {
    const { plan = [] } = form;
    const last = plan[plan.length - 1] ?? -1;
    for (let number = out.decisions.length - 1; number > last && plans.length < MAX_PLANS; number--)
      if (out.taken.length > 0 || plan.length > 0) plans.push([...plan, number]);
    const next = plans[tried];
    if (!next) break;
    form.plan = next;
    out = outputOf(job, form);
  }
  out.blame = blame;
  job.depth--;
  Object.assign(form, { out, olds, isOpen: false });
}

/** Writes a whole tree. Where a form that was taken on trust fails, those above it try again. */
export function arrangeAll(job: Search, root: Arranged): void {
  job.forms = new Map();
  for (let isStale = true; isStale;) {
    job.trusted = [];
    arrange(job, root);
    const fresh = new Set<Arranged>();
    for (const form of job.trusted) {
      if (!form.out) fresh.add(form);
      arrange(job, form);
    }
    isStale = [...fresh].some(({ out }) => out?.failed);
    for (const forms of isStale ? [[root], ...job.forms.values()] : [])
      for (const form of forms) if (!form.out?.failed) form.out = undefined;
  }
}

export function partsOf(job: Job, form: Arranged): Part[] {
  const { out, olds } = form;
  if (!out) return [copyOf(job, form.value)];
  if (!olds || isAfresh(job as Search, form)) return out.parts;
  return mergeParts(
    job,
    olds,
    out.parts.map((part) => ({ ...part })),
  );
}
