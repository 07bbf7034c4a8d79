// What the emitter writes for --printer and --walker, declared so that the templates can be checked.

import type { Span } from "./api.js";
import type { Skipping } from "./generated.js";
import { Lexer } from "./print/lexer.js";
import type { Print, Start } from "./print/parts.js";
import { Verbs } from "./print/verbs.js";

export type AnyNode = Span & { type: "Node" };
export type Computed = string;

export declare class Parser extends Lexer {
  protected runStartRule(): unknown;
  protected endsWord(pos: number): boolean;
  protected endOfNamed(name: string, pos: number): number;
  skipGap(pos: number): number;
  protected startsGap(code: number): boolean;
  tokenScanners(): never;
}

export declare class Printer extends Verbs {
  readonly starts: Start[];
  readonly nodeTypes: Map<Print, string>;
}

export declare const FIELDS: Map<string, string[]>;
export declare const INTERLEAVED: Set<string>;
export declare const COLLECTED: Set<string>;
export declare const MAIN_SKIPPING: Skipping;
export declare const SPACES: Map<Skipping, string>;
export declare const TOKENS: string[];
export declare const LONG_SYMBOLS: string[];
