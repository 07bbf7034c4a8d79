// Lays user code out in a probe, each piece as a function of the labels that it reads.

import type { Analysis } from "../../analysis/analyse.js";
import { codeOf, type Term } from "../../analysis/terms/ir.js";
import { factsOf, helpersOf, hoists } from "../../analysis/code/user-code.js";
import { isRefused } from "../../checks/code.js";
import type { Code } from "../../grammar/model.js";
import type { ModuleNames } from "../names/names.js";
import { ANY_TOKEN } from "../scanned/stream.js";
import { Probe } from "./probe.js";
import { tolerantTypes } from "./tolerant-types.js";
import { unionText } from "./type-text.js";
import { TypeWriter, type CodeTypes } from "./types.js";

const HELPER_DECLARATIONS: Record<string, string> = {
  text: "declare function text(): string;",
  location: "declare function location(): { start: $Position; end: $Position };",
  error:
    "declare function error(message: string, at?: Span | { start: $Position; end: $Position }): never;",
  input: "declare const input: string;",
  options: "declare const options: ParseOptions & $Options;",
  token: "declare function token(): $TokenOf<ReturnType<typeof $scan>>;",
  state: "declare const state: typeof $state;",
};

/** These exist only with a flag, and otherwise the names are free. */
const OPTIONAL_DECLARATIONS: Record<string, string> = {
  print:
    "declare function print(node: unknown, options?: { source?: string | undefined }): string;",
  walk: `declare function walk(root: $AnyNode | $Starts[keyof $Starts], visitor: $Visitor): void;
    declare function walk(root: unknown, visitor: $Visitor<$Tolerant<$AnyNode> | ErrorNode>): void;`,
  Visitor: "type Visitor<Visited = $AnyNode> = $Visitor<Visited>;",
  AnyNode: "type AnyNode = $AnyNode;",
  Printable: "type Printable<T> = T;",
};

const PRELUDE = `
interface Span { start: number; end: number }
interface ParseOptions<Rule = string> { startRule?: Rule | undefined; fileName?: string | undefined; maxDepth?: number | undefined; onComment?: ((comment: Span & { text: string }) => void) | undefined }
interface $Position { offset: number; line: number; column: number }
interface $Visitor<Visited = $AnyNode> { enter?: ((node: Visited, parent: Visited | null) => unknown) | undefined; leave?: ((node: Visited, parent: Visited | null) => void) | undefined }
type $Known<T> = 0 extends 1 & T ? unknown : T;
type $Result<F> = F extends (...labels: never[]) => infer T ? $Known<T> : never;
declare class ParseError extends SyntaxError { reason: string; start: number; end: number; line: number; column: number; expected: string[]; found: string | null; blame: Span & { line: number; column: number }; fix: (Span & { text: string }) | null; incomplete: boolean; format(): string }
declare function locate(source: string, offset: number): { line: number; column: number };
declare function parse<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): $Starts[Rule];
declare function parsePrefix<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): { value: $Starts[Rule]; end: number };
declare function parseTolerant<Rule extends keyof $Starts = $Start>(source: string, options?: ParseOptions<Rule> & $Options): { value: $Tolerant<$Starts[Rule]> | ErrorNode; errors: ParseError[] };
export {};
`;

const WIDEN_STATE =
  "if the state may hold this, give its first value that type: %state { … as Type }";

const COUNT_AS_NUMBER = "a count must be a number, as in %times { Number(size) }";

export function writeProbe(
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
  const imports = new Set<string>();
  for (const code of [...grammar.code, ...grammar.setup])
    probe.add(withoutRepeats(code, imports), "\n;");
  const helpers = helpersOf(grammar).filter((name) => !names.declared.has(name));
  probe.add(PRELUDE, ...helpers.map((name) => HELPER_DECLARATIONS[name] ?? ""));
  probe.add(
    `interface ErrorNode extends Span { ${grammar.tag}: "Error"; expected: string[]; skipped: string; salvaged?: $Tolerant<$AnyNode>[] }\n`,
  );
  for (const [name, declaration] of Object.entries(OPTIONAL_DECLARATIONS))
    if (!names.declared.has(name)) probe.add(declaration);
  probe.add(
    analysis.recovery.sites.size > 0
      ? `${tolerantTypes({ analysis, names })}\ntype $Tolerant<T> = Tolerant<T>;\n`
      : "type $Tolerant<T> = T;\n",
  );
  const nodes = [...analysis.values.nodes.keys()].map((name) => names.typeOfNode(name));
  probe.add(`type $AnyNode = ${unionText(nodes)};\n`);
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
  if (grammar.scanner) addScanner(probe, grammar.scanner);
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
        `const $fits${index}: $Returns${index} = null! as (${types.inferredFor(rule)});\n`,
        {
          message: `What "${name.text}" gives does not fit its \`returns\``,
          fix: "widen that type, or give each alternative an action",
        },
      );
  }
  for (const [index, site] of sites.entries()) {
    const code = codeOf(site) as Code;
    if (isRefused(code)) {
      probe.add(`type $Type${index} = any;\n`);
      continue;
    }
    const labels = [...(analysis.visibleLabels.get(site)?.values() ?? [])].filter(({ name }) =>
      hoists(code, name),
    );
    const parameters = [...new Set([...analysis.values.labelsReadBy(site), ...labels])].map(
      (label) => `${label.name}: ${types.text(analysis.values.labelType(label))}`,
    );
    const returns = declared.get(site);
    const result =
      site.kind === "update"
        ? "typeof $state"
        : site.kind === "repeat"
          ? "number"
          : returns &&
            `$Returns${rules.findIndex(({ definition }) => definition.returns === returns)}`;
    probe.add(
      `const $code${index} = (${parameters.join(", ")})${result ? `: $Type${index}` : ""} => `,
      ...bodyOf(code),
    );
    if (site.kind === "update") probe.adviseOnMismatch(code, WIDEN_STATE);
    if (site.kind === "repeat") probe.adviseOnMismatch(code, COUNT_AS_NUMBER);
    probe.add(`;\ntype $Type${index} = ${result ?? `$Result<typeof $code${index}>`};\n`);
  }
  return probe;
}

/** What the compiler knows nothing of, such as an undeclared option, is checked when it runs. */
function addScanner(probe: Probe, code: Code): void {
  probe.add(`type $TokenOf<T> = T extends Iterable<infer Own> ? Own : ${ANY_TOKEN};\n`);
  probe.add(
    "const $scan = () => ",
    ...bodyOf(code),
    ";\ntype $Scanned = ReturnType<typeof $scan>;\n",
  );
  probe.addAt(
    code.at,
    `const $tokens: Iterable<${ANY_TOKEN}> = null! as unknown extends $Scanned ? never : NonNullable<$Scanned>;\n`,
    {
      message: "%scanner must give an iterable of tokens",
      fix: "give each a type, a text and an offset: { type: string; text: string; offset: number }",
    },
  );
}

/** The module has each import once, however many blocks write it. */
function withoutRepeats(code: Code, imports: Set<string>): Code {
  let { text } = code;
  for (const { start, end, isImport } of factsOf(code, true).moduleStatements) {
    const statement = text.slice(start, end);
    if (imports.has(statement)) text = text.slice(0, start).padEnd(end) + text.slice(end);
    else if (isImport) imports.add(statement);
  }
  return { ...code, text };
}

function bodyOf(code: Code): (string | Code)[] {
  const { isExpression, alwaysReturns } = factsOf(code);
  return isExpression
    ? ["(", code, "\n)"]
    : ["{", code, alwaysReturns ? "\n}" : "\n;return undefined; }"];
}
