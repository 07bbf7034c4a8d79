// What --formatter adds to a module: a parser that logs the terms with a role, and those roles.

import { limitsOf, planFormatting, type Formatting } from "../../analysis/layout/formatting.js";
import { Printing } from "../../analysis/layout/printing.js";
import { remarksOf } from "../../analysis/layout/remarks.js";
import { choiceOf, type Term } from "../../analysis/terms/ir.js";
import { joined, js, verbatim, type Code } from "../code/code.js";
import { method, moduleConstant, type Declaration } from "../code/declarations.js";
import { returns } from "../code/statements.js";
import { docComment } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { notingClass } from "../parser/noting.js";
import { arrayOf, quoted } from "../printer/functions.js";
import type { Addition } from "../support/choose.js";
import { pieceOf } from "../support/pieces.js";
import { ScannerWriter } from "../tokens/writer.js";

const PLAIN = ["format", "roles", "outline", "remarks", "gaps", "groups", "writer"].map(
  (file) => `format/${file}`,
);
const CHECKING = "format/checking";

const PRINTING = "format/printing";

export const FORMAT_TEMPLATES = [...PLAIN, CHECKING, PRINTING];
export const FORMAT_NAMES = ["LayoutParser", "ROLES", "OUTER_GAPS"];

export function formatterAddition(context: ModuleContext, hasPrinter: boolean): Addition {
  const printing = new Printing(context.analysis);
  const formatting = planFormatting(printing);
  const { notes, needsCheck } = formatting;
  const parser = notingClass(context, { owner: "LayoutParser", verb: "outline", notes });
  const { starts } = context.analysis.program;
  const outer = [starts[0], ...starts].map((rule, index) => {
    const limits = rule && !rule.isToken ? limitsOf(printing, rule.skipping) : ["KEPT"];
    return arrayOf([index === 0 ? js`undefined` : quoted(rule?.name ?? ""), bitsOf(limits)]);
  });
  const own = [
    ...remarkScanner(context),
    moduleConstant(
      "OUTER_GAPS",
      js`new Map<string | undefined, number>(${arrayOf(outer)})`,
      docComment(["For each start rule, what the gaps at the two ends of its text cannot hold."]),
    ),
  ];
  // The roles come after the names of their bits.
  const pieces = [
    ...PLAIN,
    ...(needsCheck ? [CHECKING] : []),
    ...(hasPrinter ? [PRINTING] : []),
  ].map(pieceOf);
  const [first = [], bits = [], ...others] = pieces;
  return {
    ...parser,
    groups: [...parser.groups, first, bits, [...own, roleTable(formatting)], ...others],
    exports: ["format"],
  };
}

function bitsOf(names: string[]): Code {
  const parts = names.map((name): Code => ({ parts: [{ kind: "support", name }] }));
  return names.length > 0 ? joined(parts, " | ") : js`0`;
}

function roleTable({ roles }: Formatting): Declaration {
  const rows = roles.map(({ role }) => {
    const sides = Object.entries(role).map(
      ([side, names]) => js`${verbatim(side)}: ${bitsOf(names)}`,
    );
    return js`{ ${joined(sides)} }`;
  });
  const comment = docComment(["The part in the layout of each term that is logged."]);
  return moduleConstant("ROLES", js`${arrayOf(rows)}.map(roleOf)`, comment);
}

function remarkScanner(context: ModuleContext): Declaration[] {
  const terms = remarksOf(context.analysis);
  const scanner = (parameter: string, value: Code): Declaration =>
    method({
      name: "endOfRemark",
      comment: docComment(["Where one comment ends."]),
      parameters: [`${parameter}: number`],
      returns: "number",
      body: [returns(value)],
    });
  if (terms.length === 0) return [scanner("_pos", js`NO_MATCH`)];
  const name = context.names.members.claim("scanRemark", "scanAnyRemark");
  const body = choiceOf(terms, (terms[0] as Term).at);
  return [
    scanner("pos", js`this.${name}(pos)`),
    ...new ScannerWriter(context, "remark", "remark", body).methods(name, ""),
  ];
}
