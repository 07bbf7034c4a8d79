// The parser that reads the input as a recovery has edited it.

import type { Expected, Failure } from "../base/failure.js";
import type { Mark } from "../base/grammar.js";
import { partOf } from "../base/pieces.js";
import { errorNode, type Options } from "../base/types.js";
import { Parser } from "../parser/parser.js";
import { NOWHERE } from "../parser/attempts.js";
import type { Success } from "../parser/running.js";
import { isErrorNode, Marks } from "./marks.js";
import type { Frame, RecoverySet, Remedies, Stumble } from "./remedies.js";

export class TolerantParser extends partOf("TolerantParser", Parser, Marks) {
  readonly remedies: Remedies;
  frame: Frame | undefined;
  finishedFrame: Frame | undefined;

  constructor(source: string, options: Options, remedies: Remedies) {
    super(source, options, 0);
    this.remedies = remedies;
  }

  override run(isWhole: boolean): Success | Stumble {
    const outcome: Success | Stumble = super.run(isWhole);
    if ("value" in outcome || outcome.frame || !outcome.raised?.isTooDeep) return outcome;
    // The stack ends at another depth each time, so only giving up all of the nest is sure to help.
    while (this.frame?.outer) this.frame = this.frame.outer;
    return { ...outcome, frame: this.frame };
  }

  override advanceTo(end: number): void {
    const edit = this.edits % 2 === 1 ? this.remedies.edits[this.edits >> 1] : undefined;
    if (edit) this.edits++;
    this.end = edit === undefined ? end : edit.end > edit.start ? edit.end : this.pos;
    this.seek();
  }

  override skipAgain(): void {
    this.edits -= this.edits % 2;
    super.skipAgain();
  }

  /** Moves to the next token of the edited input. */
  seek(): void {
    const { edits } = this.remedies;
    let count = this.edits >> 1;
    let next = this.skipGap(Math.max(this.end, edits[count - 1]?.end ?? 0));
    for (let edit = edits[count]; edit; edit = edits[++count]) {
      const pos = next % (this.source.length + 1);
      if (edit.start > pos) break;
      // What one rule skips may be a token to another, such as a line break.
      if (edit.start < (edit.end > edit.start ? pos : this.end)) continue;
      if (edit.text === "") {
        next = this.skipGap(edit.end);
        continue;
      }
      // What closes or separates belongs to the token before it.
      this.pos = edit.end > edit.start || /[\w([{]/.test(edit.text) ? pos : this.end;
      this.code = edit.text.charCodeAt(0);
      this.next = edit.text;
      this.edits = 2 * count + 1;
      return;
    }
    this.edits = 2 * count;
    this.moveTo(next);
  }

  override sees(text: string): boolean {
    return this.edits % 2 === 1 ? this.next === text : super.sees(text);
  }

  override matched(end: number): boolean {
    return this.edits % 2 === 0 && super.matched(end);
  }

  override atEnd(): boolean {
    return this.edits % 2 === 0 ? super.atEnd() : this.miss("end of input");
  }

  override spellingOf(text: string, pos: number): string {
    const spelling = super.spellingOf(text, pos);
    return spelling.toLowerCase() === text.toLowerCase() ? spelling : text;
  }

  override isAsAt(mark: Mark): boolean {
    return mark.edits === this.edits && super.isAsAt(mark);
  }

  override note(expected?: Expected): void {
    super.note(expected);
    const failure: Stumble = this.failure;
    const { frame } = this;
    if (failure.frame?.next !== undefined || (frame?.start ?? -1) > (failure.frame?.start ?? -1))
      failure.frame = frame;
    if (this.finishedFrame?.next === this.pos) failure.previous = this.finishedFrame;
  }

  override halt(fault: Failure): never {
    const stumble: Stumble = { ...fault, frame: this.frame };
    return super.halt(stumble);
  }

  override recover<T>(set: RecoverySet, parse: () => T, list?: number): T {
    const { remedies } = this;
    const finished = list === undefined ? undefined : remedies.lastFinished(set, list);
    if (finished && finished.after.pos > this.pos) {
      this.resume(finished.before, finished.after);
      return finished.value as T;
    }
    const before = this.save();
    const frame: Frame = { set, start: this.pos, outer: this.frame, next: undefined };
    const skip = remedies.skipAt(set, this.pos);
    if (skip && skip.end > skip.start) {
      this.end = skip.end;
      this.seek();
    }
    this.frame = frame;
    try {
      const value = skip ? (errorNode(this.source, skip, skip.expected) as T) : parse();
      if (this.pos === NOWHERE || (!skip && this.pos === frame.start)) return value;
      frame.next = this.pos;
      if (!skip) this.finishedFrame = frame;
      if (list !== undefined) remedies.finish(set, list, { value, before, after: this.save() });
      return value;
    } finally {
      if (
        frame.next !== undefined ||
        this.pos === NOWHERE ||
        this.pos === frame.start ||
        this.notesFrom > 0
      )
        this.frame = frame.outer;
    }
  }

  override recoverList<T>(set: RecoverySet, separator: string, item: () => T): T[] {
    const list = set.isInspected ? undefined : this.pos;
    return this.separated(separator, () => this.recover(set, item, list));
  }

  override resumes(set: RecoverySet): boolean {
    if (this.remedies.skipAt(set, this.pos)) return true;
    const { frame } = this;
    this.frame = { set, start: this.pos, outer: frame, next: undefined };
    this.miss();
    this.frame = frame;
    return false;
  }

  override unbroken<T>(items: T): T {
    return Array.isArray(items) ? (items.filter((item) => !isErrorNode(item)) as T) : items;
  }
}
