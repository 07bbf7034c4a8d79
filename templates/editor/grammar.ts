// What the emitter writes for the editor, declared so that the templates can be checked.

import type { ListedToken } from "./types.js";

/** Every literal that can be offered. Those of `ANY_CASE` ignore case. */
export declare const OFFERED: string[];
export declare const ANY_CASE: string[];
/** Each token and class, with a few texts that it matches. */
export declare const SAMPLES: string[][];
/** What keeps two words apart, if the grammar skips anything. */
export declare const SEPARATOR: string;

export declare abstract class EditorMembers {
  listTokens(): ListedToken[];
}
