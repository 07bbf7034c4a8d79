// What the emitter writes for each grammar, declared so that the templates can be checked.

import { Marks } from "./recovery/marks.js";
import type { Scanners } from "./recovery/tokens.js";

export interface StartRules {
  Start: unknown;
}
export type DefaultRule = "Start";
export type OwnOptions = object;
export type State = unknown;
export type Skipping = string;
export type Tolerant<T> = T;

export declare class Parser extends Marks {
  protected runStartRule(): unknown;
  protected endsWord(pos: number): boolean;
  skipGap(pos: number): number;
  protected startsGap(code: number): boolean;
  tokenScanners(): Scanners;
}

export declare const KEYWORDS: Map<string, string>;
export declare const PUNCTUATION: string[];
export declare const BRACKETS: Map<string, string>;
export declare const QUOTES: string;
export declare const JOINING_WORDS: string[];
