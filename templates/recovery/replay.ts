// Parsing again with the edits made so far, and with others on trial.

import { lastOf } from "../base/arrays.js";
import type { Failure } from "../base/failure.js";
import type { Options } from "../base/types.js";
import { NEVER } from "../parser/cursor.js";
import type { Parser } from "../parser/parser.js";
import type { Success } from "../parser/running.js";
import type { Edit, Finished, Misfit, RecoverySet } from "./remedies.js";
import { CLOSERS, Tokens } from "./tokens.js";
import { TolerantParser } from "./tolerant-parser.js";

export interface Run {
  parser: TolerantParser;
  outcome: Success | Failure;
}

type Settings = Partial<
  Pick<TolerantParser, "horizon" | "bar" | "judged" | "isScout" | "misfits" | "whole">
>;

const LOOK_BACK_CHARS = 20_000;

/** Each parse jumps over the list items that are finished, and so costs little more than what is new. */
export class Replay extends Tokens {
  /** In order of position. */
  readonly edits: Edit[] = [];
  lists = new Map<RecoverySet, Map<number, Finished[]>>();
  /** The list of each finished item, in the order of finishing. */
  readonly journal: Finished[][] = [];
  protected readonly misfits: Misfit[] = [];
  protected readonly options: Options;
  /** How many characters the parses for this error have read. */
  protected work = 0;

  /** `parser` has stopped at the first error. Only a bracket's mistake can lie far before that. */
  constructor(source: string, options: Options, parser: Parser) {
    const { pos, next, depth } = parser;
    const isLate = pos >= source.length || depth === 0 || CLOSERS.has(next);
    super(source, parser, isLate ? 0 : Math.max(0, pos - LOOK_BACK_CHARS));
    this.options = options;
  }

  /** Whether a text that differs from the source only between two offsets parses well past them. */
  protected getsPast(text: string, from: number, to: number): boolean {
    const other = Object.assign(new Replay(text, this.options, this.parser), { lists: this.lists });
    try {
      const { parser, outcome } = other.replay(Math.max(1, from), NEVER, { horizon: to + 1000 });
      return "value" in outcome || parser.reach > parser.horizon;
    } catch {
      return false;
    }
  }

  /** Only a parse from 0 takes no shortcuts, and so builds the whole value. */
  protected run(from: number, notesFrom = NEVER, settings: Settings = {}): Run {
    const options = from > 0 ? { ...this.options, onComment: undefined } : this.options;
    const parser = new TolerantParser(this.source, options, notesFrom, this);
    try {
      return { parser, outcome: Object.assign(parser, settings, { from }).run(true) };
    } finally {
      this.work += parser.work + 300;
    }
  }

  /** Parses as if `edits` were made too. It gives nothing if user code trips over them. */
  protected attempt(
    edits: Edit[],
    notesFrom: number,
    settings?: Settings,
    from?: number,
  ): Run | undefined {
    const [index, later] = this.add(edits);
    const count = this.edits.length;
    try {
      return this.run(from ?? Math.max(1, edits[0]?.start ?? 0), notesFrom, settings);
    } catch {
      return undefined;
    } finally {
      // The parser may have put closers in front of the last wall.
      edits.splice(-1, 0, ...this.edits.slice(count - 1, -1));
      this.edits.length = index;
      for (const kept of later) this.edits.push(kept);
    }
  }

  /** Gives where they now stand, and the edits that stood from there on. */
  protected add(edits: Edit[]): [number, Edit[]] {
    const [start, end] = [edits[0]?.start ?? 0, lastOf(edits)?.end ?? 0];
    // A skip takes the place of the edits in it, and an insertion comes after its like.
    const isLater = (edit?: Edit): boolean =>
      edit !== undefined &&
      (edit.start > start ||
        (edit.start === start && end > start && (edit.end > start || !!edits[0]?.set)));
    let index = this.edits.length;
    while (isLater(this.edits[index - 1])) index--;
    const later = this.edits.splice(index);
    for (const edit of [...edits, ...later.filter((own) => own.start >= end && own.end > end)])
      this.edits.push(edit);
    return [index, later];
  }

  /** Parses on from an edit at `from` to the next error, and keeps what later parses need. */
  protected scout(from: number): Run {
    const { journal, misfits, starts, ends } = this;
    while ((lastOf(lastOf(journal))?.after.pos ?? -1) >= from) journal.pop()?.pop();
    while ((lastOf(misfits)?.pos ?? -1) >= from) misfits.pop();
    while ((lastOf(ends) ?? -1) > from) starts.length = --ends.length;
    const judged = lastOf(ends) ?? this.from;
    return this.replay(Math.max(1, from), NEVER, { judged, isScout: true, misfits });
  }

  /** User code may trip over a list that the jumps have thinned. */
  protected replay(from: number, notesFrom: number, settings?: Settings): Run {
    try {
      return this.run(from, notesFrom, settings);
    } catch {
      return this.run(1, notesFrom);
    }
  }
}
