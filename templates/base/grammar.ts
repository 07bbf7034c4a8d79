// What the emitter writes for each grammar, declared so that the templates can be checked.

import type { Trie } from "./characters.js";
import type { Entry } from "./log.js";

export interface StartRules {
  Start: unknown;
}
export type DefaultRule = "Start";
export interface OwnOptions {
  own?: unknown;
}
export type State = unknown;
export type Skipping = string;
export type Tolerant<T> = T;
export type Salvaged = { start: number; end: number };

/** Everything that backtracking restores. */
export interface Mark {
  pos: number;
  end: number;
  code: number;
  next: string;
  depth: number;
  description: { names: string | readonly string[]; pos: number } | undefined;
  state: State;
  edits: number;
  holes: number;
  step: number;
  logged: Entry | undefined;
}

export declare abstract class GrammarMembers {
  parseStartRule(): unknown;
  /** Ends the current token at `end`, and moves past the gap after it. */
  advanceTo(end: number): void;
  skipGap(pos: number): number;
  endsWord(pos: number): boolean;
  save(mark?: Mark): Mark;
  reset(mark: Mark): void;
  tokenScanners(): ((pos: number) => number)[];
  markedItems(): (() => unknown)[];
}

export declare const startsGap: (code: number) => boolean;
export declare const LITERALS: Trie;
export declare const KEYWORDS: Map<string, string>;
export declare const PREFIXES: Set<string>;
export declare const STARTERS: Set<string>;
export declare const BRACKETS: Map<string, string[]>;
export declare const QUOTES: string;
export declare const JOINERS: Set<string>;
export declare const STAND_INS: Map<string, string>;
