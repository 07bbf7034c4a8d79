// Asks the TypeScript compiler what user code gives, and what is wrong with it. Nothing is run.

import type { Analysis } from "../../analysis/analyse.js";
import {
  allTerms,
  codeOf,
  hasUserCode,
  type Program,
  type Rule,
  type Term,
} from "../../analysis/terms/ir.js";
import { factsOf } from "../../analysis/code/user-code.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import type { Code } from "../../grammar/model.js";
import { Guesses } from "./guesses.js";
import type { ModuleNames } from "../names/names.js";
import { writeProbe } from "./probe-text.js";
import { Probe } from "./probe.js";
import { namesIn } from "../code/text.js";
import { unionText } from "./type-text.js";
import type { CodeTypes } from "./types.js";

export interface InferredTypes {
  ofCode: CodeTypes;
  state: string;
}

const UNTYPED: InferredTypes = { ofCode: () => "unknown", state: "unknown" };

const UNNAMED = {
  message: "The module cannot name the type of this code",
  fix: "export that type from its file, or state another with `as`",
};

/** Whether any of the module is the author's own TypeScript, types included. */
export function hasCode(program: Program): boolean {
  const { grammar, rules } = program;
  return (
    allTerms(program).some(hasUserCode) ||
    grammar.code.length + grammar.setup.length > 0 ||
    grammar.scanner !== null ||
    grammar.state !== null ||
    grammar.options !== null ||
    rules.some((rule) => rule.definition.returns)
  );
}

export function inferTypes(
  analysis: Analysis,
  names: ModuleNames,
  outputPath: string,
  diagnostics: Diagnostics,
): InferredTypes {
  const { grammar } = analysis.program;
  const sites = allTerms(analysis.program).filter(hasUserCode);
  if (!hasCode(analysis.program)) return UNTYPED;
  if (grammar.untyped) {
    writeProbe(analysis, names, sites, new Map(), outputPath, () => "any").reportMisplaced(
      diagnostics,
    );
    return UNTYPED;
  }

  const declared = declaredResults(analysis);
  const inferred = sites.filter((site) => !declared.has(site));
  const guesses = new Guesses(analysis, names, inferred);
  const aliases = new Map(sites.map((site, index) => [site, `$Type${index}`]));
  const aliasOf = (site: Term): string => aliases.get(site) ?? "";
  const probeWith = (): Probe =>
    writeProbe(
      analysis,
      names,
      sites,
      declared,
      outputPath,
      (site) => guesses.of(site) ?? aliasOf(site),
    );

  let probe = probeWith();
  // The compiler looks into a node only as far as needed, so most cycles through one do no harm.
  if (probe.isCircular()) {
    guesses.addCyclesThroughNodes();
    probe = probeWith();
  }
  while (guesses.improve(probe, aliasOf)) probe = probeWith();
  for (const rule of guesses.unsettled) reportRecursion(rule, diagnostics);
  if (guesses.unsettled.size > 0) return UNTYPED;
  probe.report(diagnostics);
  const read = (site: Term): string =>
    declared.get(site)?.text ?? guesses.of(site) ?? probe.typeOf(aliasOf(site));
  const types = new Map(sites.map((site) => [site, unionText([read(site)])]));
  for (const [site, type] of types)
    reportLocalTypes(codeOf(site) as Code, type, analysis, diagnostics);
  const state = grammar.state ? probe.typeOf("$State") : "unknown";
  const declarations = [...grammar.code, ...grammar.setup].flatMap(
    (code) => factsOf(code, true).declarations,
  );
  if (!diagnostics.hasErrors() && declarations.some(({ isImported }) => isImported)) {
    // What an imported function gives may be of a class that its module keeps to itself.
    const named = probeWith();
    const results = [...types].map(([site, type]) => [codeOf(site), type] as const);
    for (const [index, [code, type]] of [...results, [grammar.state, state] as const].entries())
      if (code) named.addAt(code.at, `type $Named${index} = ${type};\n`, UNNAMED);
    named.report(diagnostics);
  }
  return {
    ofCode: (site) => types.get(site) ?? "unknown",
    state,
  };
}

/** The module's types stand at its top, where what an action or %setup declares has no name. */
function reportLocalTypes(
  code: Code,
  type: string,
  { program }: Analysis,
  diagnostics: Diagnostics,
): void {
  const inSetup = program.grammar.setup.flatMap((block) => factsOf(block, true).declarations);
  const local = [...factsOf(code).declarations, ...inSetup.filter(({ kind }) => kind !== "type")];
  const used = namesIn(type.replace(/\w+(?=\??[:(])/g, ""));
  const hidden = local.find(
    ({ name, isType }) => used.has(name) && (isType || type.includes(`typeof ${name}`)),
  );
  if (!hidden) return;
  diagnostics.error(
    code.at,
    `The type of this code needs "${hidden.name}", which the module cannot see`,
    "declare it in %code",
  );
}

function reportRecursion(rule: Rule, diagnostics: Diagnostics): void {
  const { text, at } = rule.definition.name;
  diagnostics.error(
    at,
    `The type of "${text}" cannot be inferred, since its actions build it from itself`,
    `state it: ${text} returns SomeType = …`,
  );
}

/** The code whose value is that of a rule with `returns`. */
function declaredResults({ program, values }: Analysis): Map<Term, Code> {
  const declared = new Map<Term, Code>();
  for (const rule of program.rules) {
    const { returns } = rule.definition;
    for (const member of values.givenBy(rule))
      if (member.kind === "code" && returns) declared.set(member.term, returns);
  }
  return declared;
}
