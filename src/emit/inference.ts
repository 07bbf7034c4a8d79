// Asks the TypeScript compiler what user code gives, and what is wrong with it. The code is laid
// out in a probe file, each piece as a function of the labels that it reads; nothing is run.

import type { Analysis } from "../analysis/analyse.js";
import { cycles } from "../analysis/graph.js";
import { codeOf, termsIn, type Rule, type Term } from "../analysis/ir.js";
import { factsOf, HELPERS } from "../analysis/user-code.js";
import type { ValueType } from "../analysis/values.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { Code } from "../grammar/model.js";
import type { ModuleNames } from "./names.js";
import { Probe } from "./probe.js";
import { TypeWriter, unionText, type CodeTypes } from "./types.js";

export interface InferredTypes {
  ofCode: CodeTypes;
  state: string;
}

const HELPER_DECLARATIONS: Record<string, string> = {
  text: "declare function text(): string;",
  location: "declare function location(): { start: $Position; end: $Position };",
  error:
    "declare function error(message: string, at?: Span | { start: $Position; end: $Position }): never;",
  input: "declare const input: string;",
  options: "declare const options: ParseOptions & $Options;",
  state: "declare const state: typeof $state;",
};

const PRELUDE = `
interface Span { start: number; end: number }
interface ErrorNode extends Span { type: "Error"; expected: string[]; skipped: string }
interface ParseOptions<Rule = string> { startRule?: Rule | undefined; fileName?: string | undefined; maxDepth?: number | undefined; onComment?: ((comment: Span & { text: string }) => void) | undefined }
interface $Position { offset: number; line: number; column: number }
type $Known<T> = 0 extends 1 & T ? unknown : T;
type $Result<F> = F extends (...labels: never[]) => infer T ? $Known<T> : never;
declare class ParseError extends SyntaxError { reason: string; start: number; end: number; line: number; column: number; expected: string[]; found: string | null; format(): string }
declare function locate(source: string, offset: number): { line: number; column: number };
type Tolerant<T> = T; type Printable<T> = T;
declare const parseTolerant: Function, parsePrefix: Function, print: Function, walk: Function;
declare function parse<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): $Starts[Rule];
export {};
`;

/** Recursive actions are typed from their base cases up, in at most this many rounds. */
const MAX_ROUNDS = 4;

export function inferTypes(
  analysis: Analysis,
  names: ModuleNames,
  outputPath: string,
  diagnostics: Diagnostics,
): InferredTypes {
  const { grammar, rules, skips, comments } = analysis.program;
  const sites = [...rules.map(({ body }) => body), ...skips, ...comments]
    .flatMap((body) => termsIn(body))
    .filter(codeOf);
  const hasCode =
    sites.length + grammar.code.length + grammar.setup.length > 0 ||
    grammar.state ||
    grammar.options ||
    rules.some((rule) => rule.definition.returns);
  if (grammar.untyped || !hasCode) return { ofCode: () => "unknown", state: "unknown" };

  const declared = declaredResults(analysis);
  const recursive = recursiveSites(
    analysis,
    sites.filter((site) => !declared.has(site)),
  );
  const guesses = new Map([...recursive.keys()].map((site) => [site, "never"]));
  const indexes = new Map(sites.map((site, index) => [site, index]));
  const probeWith = (): Probe =>
    writeProbe(
      analysis,
      names,
      sites,
      declared,
      outputPath,
      (site) => guesses.get(site) ?? `$Type${indexes.get(site)}`,
    );
  const read = (probe: Probe, site: Term): string =>
    declared.get(site)?.text ?? probe.typeOf(`$Type${indexes.get(site)}`);

  let probe = probeWith();
  for (let round = 1; guesses.size > 0; round++) {
    const next = [...guesses].map(([site, guess]) => [site, read(probe, site), guess] as const);
    const changed = next.filter(([, type, guess]) => type !== guess);
    if (changed.length === 0) break;
    if (round >= MAX_ROUNDS) {
      for (const [site] of changed) reportRecursion(recursive.get(site), diagnostics);
      return { ofCode: () => "unknown", state: "unknown" };
    }
    for (const [site, type] of changed) guesses.set(site, type);
    probe = probeWith();
  }
  probe.report(diagnostics);
  const types = new Map(sites.map((site) => [site, unionText([read(probe, site)])]));
  return {
    ofCode: (site) => types.get(site) ?? "unknown",
    state: grammar.state ? probe.typeOf("$State") : "unknown",
  };
}

function reportRecursion(rule: Rule | undefined, diagnostics: Diagnostics): void {
  if (!rule) return;
  const { text, at } = rule.definition.name;
  diagnostics.error(
    at,
    `The type of "${text}" cannot be inferred, since its actions build it from itself`,
    `state it: ${text} returns SomeType = …`,
  );
}

function writeProbe(
  analysis: Analysis,
  names: ModuleNames,
  sites: Term[],
  declared: Map<Term, Code>,
  outputPath: string,
  codeTypes: CodeTypes,
): Probe {
  const { grammar, rules, starts } = analysis.program;
  const types = new TypeWriter(analysis, names, codeTypes);
  const probe = new Probe(outputPath);
  for (const code of [...grammar.code, ...grammar.setup]) probe.add(code, "\n;");
  const helpers = [...HELPERS].filter(
    (name) => !names.declared.has(name) && (name !== "state" || grammar.state),
  );
  probe.add(PRELUDE, ...helpers.map((name) => HELPER_DECLARATIONS[name] ?? ""));
  probe.add("type $Options = ", grammar.options ?? "{ [name: string]: unknown }", ";\n");
  probe.add(
    `interface $Starts { ${starts.map((rule) => `${rule.name}: ${rule.isToken ? "string" : names.typeOfRule(rule)};`).join(" ")} }`,
  );
  probe.add(`type $Start = "${starts[0]?.name}";\n`);
  if (grammar.state)
    probe.add(
      "let $state = (() => ",
      ...bodyOf(grammar.state),
      ")();\ntype $State = typeof $state;\n",
    );
  probe.add(
    ...types.declarations((rule) =>
      rule.definition.returns ? `$Returns${rules.indexOf(rule)}` : undefined,
    ),
  );

  for (const [index, rule] of rules.entries()) {
    const { returns, name } = rule.definition;
    if (!returns) continue;
    probe.add(`\ntype $Returns${index} = `, returns, ";\n");
    if (!rule.isToken)
      probe.addAt(
        name.at,
        `const $fits${index}: ${returns.text} = null! as (${types.inferredFor(rule)});\n`,
      );
  }
  for (const [index, site] of sites.entries()) {
    const code = codeOf(site) as Code;
    const hoisted = factsOf(code)
      .declarations.filter(({ isHoisted }) => isHoisted)
      .map(({ name }) => name);
    const labels = [...(analysis.visibleLabels.get(site)?.values() ?? [])].filter(({ name }) =>
      hoisted.includes(name),
    );
    const parameters = [...new Set([...analysis.values.labelsReadBy(site), ...labels])].map(
      (label) => `${label.name}: ${types.text(analysis.values.labelType(label))}`,
    );
    const result = site.kind === "update" ? "typeof $state" : declared.get(site)?.text;
    probe.add(
      `const $code${index} = (${parameters.join(", ")})${result ? `: $Type${index}` : ""} => `,
      ...bodyOf(code),
    );
    probe.add(`;\ntype $Type${index} = ${result ?? `$Result<typeof $code${index}>`};\n`);
  }
  return probe;
}

function bodyOf(code: Code): (string | Code)[] {
  const { isExpression, alwaysReturns } = factsOf(code);
  return isExpression
    ? ["(", code, "\n)"]
    : ["{", code, alwaysReturns ? "\n}" : "\n;return undefined; }"];
}

/** The code whose value is that of a rule with `returns`. */
function declaredResults({ program, values }: Analysis): Map<Term, Code> {
  const declared = new Map<Term, Code>();
  for (const { body, definition } of program.rules) {
    const type = values.typeOf(body);
    for (const member of type.kind === "union" ? type.members : [type]) {
      if (member.kind === "code" && definition.returns)
        declared.set(member.term, definition.returns);
    }
  }
  return declared;
}

/** The code whose type depends on itself, each with a rule on that cycle. */
function recursiveSites({ values }: Analysis, sites: Term[]): Map<Term, Rule | undefined> {
  const isSite = new Set(sites);
  const partsOf = (type: ValueType): (Term | Rule)[] => {
    switch (type.kind) {
      case "code":
        return isSite.has(type.term) ? [type.term] : [];
      case "rule":
        return type.rule.definition.returns ? [] : [type.rule];
      case "array":
        return partsOf(type.item);
      case "tuple":
        return type.items.flatMap(partsOf);
      case "record":
        return type.fields.flatMap((field) => partsOf(field.type));
      case "union":
        return type.members.flatMap(partsOf);
      default:
        // An interface is looked into only as far as needed, which the compiler copes with.
        return [];
    }
  };
  const needs = (item: Term | Rule): (Term | Rule)[] =>
    "definition" in item
      ? partsOf(values.typeOf(item.body))
      : values.labelsReadBy(item).flatMap((label) => partsOf(values.labelType(label)));
  const found = cycles<Term | Rule>(sites, needs);
  const ruleIn = (members: Set<Term | Rule>): Rule | undefined =>
    [...members].find((item) => "definition" in item);
  return new Map(
    sites.flatMap((site) =>
      found.has(site) ? [[site, ruleIn(found.get(site) ?? new Set())]] : [],
    ),
  );
}
