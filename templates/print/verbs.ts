// What every print function is made of.

import { isList, typeOf } from "../nodes.js";
import type { Given } from "../tree-generated.js";
import type { Scanner } from "./lexer.js";
import { addPart, append, fieldPath, newPart, nextStart, refuse } from "./output.js";
import type { Fill, Form, Output, Part, Print } from "./output.js";
import { spanOf } from "./source/reading.js";

export function put(out: Output, text: string): void {
  if (out.form) addPart(out, newPart(`"${text}`, text));
  else append(out, text);
}

export function putText(out: Output, text: string): void {
  if (out.form) addPart(out, newPart(`.${out.key}`, text));
  else append(out, text);
}

export function putToken(out: Output, value: unknown, token: Scanner): void {
  const { parser } = out.job;
  if (typeof value !== "string") refuse(out, value);
  else if (out.pos < 0 && parser.endOfToken(token, value, 0) !== value.length) refuse(out, value);
  else putText(out, value);
}

export function putLiteral(out: Output, value: unknown, texts: string[]): void {
  if (typeof value === "string" && texts.includes(value)) putText(out, value);
  else refuse(out, value);
}

/** Text that can only be judged in its surroundings, when the whole is parsed again. */
export function putPhrase(out: Output, value: unknown, pattern?: RegExp): void {
  if (typeof value === "string" && pattern?.test(value) !== false) putText(out, value);
  else refuse(out, value);
}

/** A field that this way of writing a node has no place for. */
export function putNothing(out: Output, value: unknown, mayBeList = false): void {
  if (mayBeList ? hasItems(value) : isSet(value)) refuse(out, value);
}

export function isSet(value: unknown): boolean {
  return value !== null && value !== undefined;
}

export function hasItems(value: unknown): boolean {
  return isList(value) ? value.length > 0 : isSet(value);
}

/** Text that goes with the gap before a part, so that an edit copies it from a neighbour. */
export function putLead(out: Output, fill: Fill, separates = false): void {
  const { isLead } = out;
  out.isLead = true;
  if (typeof fill === "string") put(out, fill);
  else fill(out);
  out.isLead = isLead;
  out.isSeparated ||= separates;
}

export function putList(out: Output, value: unknown, print: Print, separator?: Fill): void {
  const { key } = out;
  if (isList(value)) {
    for (let index = 0; index < value.length && !out.failed; index++) {
      if (index > 0 && separator) putLead(out, separator, true);
      print(out.at(key), value[index]);
    }
  } else if (value !== undefined) refuse(out, value);
}

/** Refuses a list that is too short or too long. */
export function counted(out: Output, value: unknown, min: number, max = Infinity): unknown {
  const count = isList(value) ? value.length : 0;
  if (count < min || count > max) refuse(out, value);
  return value;
}

/** An item without text, such as null, still holds its place between two separators. */
export function holdPlace(out: Output, count: number): void {
  if (!out.form || out.parts.length > count) return;
  const start = out.pos < 0 ? -1 : nextStart(out);
  const end = out.form.path && out.pos >= 0 ? spanOf(out.job, out.form.value).end : Infinity;
  addPart(out, newPart(`.${out.key}`, "", start <= end ? start : -1));
}

/** Whether to write a node's fields now. Otherwise it has become a part, to be written later. */
export function enters<Type extends string>(
  out: Output,
  node: unknown,
  type: Type,
  print: Print,
): node is Given<Type> {
  if (typeOf(node) !== type) refuse(out, node);
  else if (!out.form || isOwnForm(out, node, print)) return !out.failed;
  else addChild(out, { value: node, print, path: fieldPath(out) });
  return false;
}

export function isOwnForm({ form, key, parts }: Output, node: unknown, print: Print): boolean {
  return form?.print === print && form.value === node && !key && parts.length === 1;
}

export function childPart(out: Output, child: Form): Part {
  const part = newPart(`.${out.key}`);
  const { start, end } = spanOf(out.job, child.value);
  if (out.pos >= 0 && start < end) [part.start, part.end] = [start, end];
  part.child = child;
  return part;
}

export function addChild(out: Output, child: Form): void {
  addPart(out, childPart(out, child));
}
