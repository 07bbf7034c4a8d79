// What all the writers of one module share.

import type { Analysis } from "../analysis/analyse.js";
import type { Plan } from "../analysis/plan/plan.js";
import type { Term } from "../analysis/terms/ir.js";
import type { Constants } from "./names/constants.js";
import type { ModuleNames } from "./names/names.js";
import type { TypeWriter } from "./types/types.js";

export interface ModuleContext {
  /** The grammar as it is written, which answers all questions about values. */
  analysis: Analysis;
  plan: Plan;
  names: ModuleNames;
  constants: Constants;
  types: TypeWriter;
  /** The name of each %recover's recovery set. */
  recoverySets: Map<Term, string>;
}
