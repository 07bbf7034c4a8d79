// What all the writers of one module share.

import type { Analysis } from "../analysis/analyse.js";
import type { Term } from "../analysis/terms/ir.js";
import type { Constants } from "./constants.js";
import type { ModuleNames } from "./names/names.js";
import type { Verbatim } from "./code/text.js";
import type { TypeWriter } from "./types/types.js";

export interface ModuleContext {
  analysis: Analysis;
  names: ModuleNames;
  constants: Constants;
  types: TypeWriter;
  verbatim: Verbatim;
  /** The name of each %recover's recovery set. */
  recoverySets: Map<Term, string>;
}
