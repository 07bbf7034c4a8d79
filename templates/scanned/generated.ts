// What the emitter writes for a grammar with %scanner, declared so that the templates can be checked.

import type { Options } from "../base/types.js";

export interface AnyToken {
  type?: string | undefined;
  text: string;
  offset: number;
}
export type ScannerToken = AnyToken;

export declare function runScanner(input: string, options: Options): unknown;
export declare const TOKEN_NAMES: Map<string, string>;
export declare const isSkippedToken: (token: AnyToken) => boolean;
export declare const isCommentToken: (token: AnyToken) => boolean;

export declare abstract class SkipMembers {
  skips(token: AnyToken): boolean;
}

export { parseTolerant as parseStreamTolerantly } from "../api/tolerant.js";

/** False where %scanner only passes on tokens that it is given. */
export declare const SCANS_INPUT: boolean;
