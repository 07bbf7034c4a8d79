// What the emitter writes for --printer and --walker, declared so that the templates can be checked.

import type { Span, StartRule } from "./base/types.js";
import type { Skipping } from "./base/grammar.js";
import { Lexer } from "./print/lexer.js";

export type AnyNode = Span & { type: "Node" };
export type Computed = string;
export type Tag = "type";
export type Given<Type> = Record<string, unknown> & { type: Type };

export declare class Parser extends Lexer {
  endOfNamed(name: string, pos: number): number;
}

type Print = (out: object, value: unknown, ...levels: number[]) => void;

export declare const FIELDS: Map<string, string[]>;
export declare const INTERLEAVED: Set<string>;
export declare const MAIN_SKIPPING: Skipping;
export declare const START: Print;
export declare const LONE_NODES: Map<string, Print>;
export declare const STARTS: { rule: StartRule; print: Print; skipping: Skipping }[];
export declare const NODE_PRINTERS: Map<string, Print[]>;
export declare const SPACES: Map<Skipping, string>;
export declare const LINE_TOKENS: (string | RegExp)[];
export declare const MERGING: RegExp;
export declare const RIVALS: (string | RegExp)[];
export declare const LONG_SYMBOLS: string[];
export declare function splitsWord(parser: Parser, text: string, pos: number): boolean;
