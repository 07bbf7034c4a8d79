// For a grammar with %setup.

import type { Failure } from "../base/failure.js";
import type { Options } from "../base/types.js";
import { Parser } from "../parser/parser.js";
import type { Success } from "../parser/running.js";

/** The grammar's code may have effects, so there is only one pass, which notes what it expects. */
export function parseWhole(source: string, options: Options): Success | Failure {
  return new Parser(source, options, 0).run(true);
}
