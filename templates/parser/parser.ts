// The class that the pieces in this folder become, declared for the templates that use it.

import { partOf } from "../base/pieces.js";
import type { Options } from "../base/types.js";
import { BrokenGaps } from "./broken-gaps.js";
import { Cuts } from "./cuts.js";
import { Remembering } from "./memory.js";
import { SkipModes } from "./skipping.js";
import { TokenVerbs } from "./tokens.js";

declare const Pieces: ReturnType<
  typeof partOf<
    [typeof BrokenGaps, typeof Cuts, typeof Remembering, typeof SkipModes, typeof TokenVerbs]
  >
>;

export declare class Parser extends Pieces {
  constructor(source: string, options: Options, notesFrom: number);
}
