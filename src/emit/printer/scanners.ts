// The parser's method through which the printer and the formatter scan a token by its name.

import type { Rule } from "../../analysis/terms/ir.js";
import { js } from "../code/code.js";
import { compare } from "../code/conditions.js";
import { method, type Declaration } from "../code/declarations.js";
import { returns, run, when } from "../code/statements.js";
import type { ModuleContext } from "../context.js";
import { scannerCall } from "../tokens/calls.js";
import { quoted } from "./functions.js";

export function namedScanners(context: ModuleContext, tokens: Rule[]): Declaration {
  const { setup } = context.analysis.program.grammar;
  const body = [
    ...(setup.length > 0 ? [run(js`this.scope ??= this.setUp()`)] : []),
    ...tokens.map((rule) =>
      when(compare("name", "===", quoted(rule.name)), [returns(scannerCall(context, rule, "pos"))]),
    ),
    returns(js`NO_MATCH`),
  ];
  const unused = tokens.length > 0 ? "" : "_";
  const parameters = [`${unused}name: string`, `${unused}pos: number`];
  return method({ name: "endOfNamed", parameters, returns: "number", body });
}
