// Parsing again with the edits and skips made so far.

import type { Options } from "../base/types.js";
import type { Parser } from "../parser/parser.js";
import type { Success } from "../parser/running.js";
import type { Edit, Finished, RecoverySet, Remedy, Skip, Stumble } from "./remedies.js";
import { Tokens } from "./tokens.js";
import { TolerantParser } from "./tolerant-parser.js";

/**
 * Parses with the remedies applied so far. It jumps over the list items that are already finished,
 * so each parse costs little more than the text that it adds.
 */
export class Replay {
  /** In order of position. */
  readonly edits: Edit[] = [];
  protected readonly source: string;
  protected readonly options: Options;
  protected readonly tokens: Tokens;
  private readonly skips = new Map<number, Skip[]>();
  private readonly lists = new Map<RecoverySet, Map<number, Finished[]>>();
  /** The list of each finished item, in the order of finishing. */
  private readonly journal: Finished[][] = [];
  /** The running parse differs from earlier ones from here on. */
  private changedFrom = 0;
  private isTrial = false;

  constructor(source: string, options: Options, parser: Parser) {
    this.source = source;
    this.options = options;
    this.tokens = new Tokens(source, parser);
  }

  skipAt(set: RecoverySet, pos: number): Skip | undefined {
    return this.skips.get(pos)?.find((skip) => skip.set === set);
  }

  lastFinished(set: RecoverySet, list: number): Finished | undefined {
    if (this.changedFrom === 0) return undefined;
    const items = this.lists.get(set)?.get(list) ?? [];
    let index = items.length - 1;
    while ((items[index]?.after.pos ?? -1) >= this.changedFrom) index--;
    return items[index];
  }

  finish(set: RecoverySet, list: number, item: Finished): void {
    const { after } = item;
    if (this.isTrial || after.edits % 2 === 1) return;
    const lists = this.lists.get(set) ?? new Map<number, Finished[]>();
    const items = lists.get(list) ?? [];
    if (after.pos <= (items.at(-1)?.after.pos ?? -1)) return;
    this.lists.set(set, lists.set(list, items));
    items.push(item);
    this.journal.push(items);
  }

  protected forgetFrom(pos: number): void {
    while ((this.journal.at(-1)?.at(-1)?.after.pos ?? -1) >= pos) this.journal.pop()?.pop();
  }

  /** Only a parse from 0 takes no shortcuts, and so builds the whole value. */
  protected parseFrom(changedFrom: number, isTrial = false): Success | Stumble {
    if (!isTrial) this.forgetFrom(changedFrom);
    this.changedFrom = changedFrom;
    this.isTrial = isTrial;
    const options =
      isTrial || changedFrom > 0 ? { ...this.options, onComment: undefined } : this.options;
    try {
      return new TolerantParser(this.source, options, this).run(true);
    } catch (thrown) {
      // User code may trip over a trial's guess, or over a list that a shortcut has thinned.
      if (isTrial) return { pos: -1, expected: [] };
      if (changedFrom > 0) return this.parseFrom(0);
      throw thrown;
    }
  }

  protected indexOf(failure: Stumble): number {
    if (failure.gap !== undefined) return this.tokens.indexAt(failure.gap);
    return this.tokens.indexAt(failure.pos);
  }

  /** Gives what takes the remedy back. */
  protected apply({ start, edit, skip }: Remedy): () => void {
    const { edits } = this;
    let index = edits.length;
    while ((edits[index - 1]?.start ?? -1) > start) index--;
    const later = edits.splice(index);
    if (edit) edits.push(edit);
    // Later edits were made for the text that a skip gives up.
    if (skip) this.skips.set(skip.start, [...(this.skips.get(skip.start) ?? []), skip]);
    else for (const kept of later) edits.push(kept);
    return () => {
      edits.length = index;
      for (const kept of later) edits.push(kept);
      if (skip) this.skips.get(skip.start)?.pop();
    };
  }

  /** The index of the token at which parsing would next fail. */
  protected reachOf(remedy: Remedy): number {
    const undo = this.apply(remedy);
    const outcome = this.parseFrom(remedy.start, true);
    undo();
    return "value" in outcome ? Infinity : this.indexOf(outcome);
  }
}
