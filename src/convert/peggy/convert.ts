// A Peggy or PEG.js grammar as a .peg file whose parser gives the same values.

import { reachable } from "../../analysis/terms/graph.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import type { SourceFile } from "../../grammar/source.js";
import { Names } from "../names.js";
import type { ImportOptions } from "../options.js";
import { Output } from "../output.js";
import { readWith } from "../read.js";
import { ExpressionWriter, type Context } from "./expressions.js";
import { Gaps } from "./gaps.js";
import { Scopes } from "./scopes.js";
import { Scripts } from "./scripts.js";
import * as reader from "./syntax.js";
import { convertLiteral } from "./terminals.js";
import { childrenOf, nameOf, type Part } from "./tree.js";
import { Usage } from "./usage.js";

type Definition = reader.Rule | reader.Block | reader.SharedBlock;

const EMPTY_SETUP = `// With %setup, even an empty one, code runs exactly when a plain PEG would run it.
%setup {}`;

const REQUIRE = `%code {
  import { createRequire } from "node:module";
  const require = createRequire(import.meta.url);
}`;

/** Rule names that could be read as part of the next rule's head. */
const HEAD_WORDS = new Set(["token", "returns", "skipping"]);

export function convertPeggy(
  file: SourceFile,
  diagnostics: Diagnostics,
  { cache = false }: ImportOptions,
): Output | null {
  const read = readWith<reader.Grammar>(reader, file, diagnostics);
  if (!read) return null;
  const { tree: grammar, comments } = read;
  const scopes = new Scopes(grammar, file, diagnostics);
  if (diagnostics.hasErrors()) return null;
  const usage = new Usage(grammar.rules, scopes);
  const scripts = new Scripts(grammar, scopes, usage, diagnostics, cache);
  warnOfByteOrderMark(grammar, scopes, diagnostics);
  const gaps = new Gaps(file.text, comments);
  const context = {
    scopes,
    usage,
    scripts,
    gaps,
    ruleNames: new Names(scopes.rules.keys()),
    diagnostics,
  };
  const writer = new ExpressionWriter(context);
  const definitions = [grammar.shared, grammar.initializer, ...grammar.rules].filter(
    (own) => own !== null,
  );
  const texts = definitions.map((definition) => definitionText(definition, writer, context));

  const directives = [
    scripts.hasCode() && "%untyped",
    scripts.needsEmptySetup() && EMPTY_SETUP,
    scripts.usesRequire() && REQUIRE,
  ].filter(Boolean);
  const additions = [
    writer.codeUnit &&
      `// One UTF-16 code unit, which may be half of a character.\ntoken ${writer.codeUnit}<chars> "character" = [\\uD800-\\uDFFF] | chars`,
    scripts.helperBlock(),
  ].filter(Boolean);

  const output = new Output();
  // The directives follow the first comment that stands apart at the top of the file.
  const apart = comments.find(
    ({ end }) =>
      end <= grammar.start && /^[ \t]*\n[ \t]*\n/.test(file.text.slice(end, grammar.start)),
  );
  if (apart) output.add(`${gaps.between(0, apart.end)}\n\n`);
  output.add(directives.map((text) => `${text}\n\n`).join(""));
  output.add(gaps.between(apart?.end ?? 0, grammar.start).replace(/^\s*\n/, ""));
  for (const [index, definition] of definitions.entries()) {
    const at = scopes.place(
      definition.type === "Rule" ? definition.name : { ...definition, end: definition.start + 1 },
    );
    output.add(texts[index] as string, at);
    const next = definitions[index + 1];
    const gap = gaps.between(definition.end, next?.start ?? file.text.length);
    output.add(next ? (gap.includes("\n") ? gap : `${gap.trimEnd()}\n`) : `${gap.trimEnd()}\n`);
  }
  output.add(additions.map((text) => `\n${text}\n`).join(""));
  return output;
}

/** A generated parser has passed over the mark before its first rule begins. */
function warnOfByteOrderMark(
  { rules }: reader.Grammar,
  scopes: Scopes,
  diagnostics: Diagnostics,
): void {
  const neededFirst = (part: Part): Part[] => {
    if (part.type === "Reference") return [scopes.target(part).body];
    if (part.type === "Suffix" || part.type === "Repeat") return [];
    return part.type === "Choice" ? part.alternatives : childrenOf(part).slice(0, 1);
  };
  const starts = rules.slice(0, 1).map(({ body }) => body);
  for (const part of reachable<Part>(starts, neededFirst)) {
    if (part.type !== "Literal" || !/^.(\\u\{?FEFF|\uFEFF)/i.test(part.text)) continue;
    diagnostics.warn(
      scopes.place(part),
      "After conversion this cannot match at the start of the input, where a byte-order mark is passed over",
      "remove the mark here",
    );
  }
}

function definitionText(
  definition: Definition,
  writer: ExpressionWriter,
  context: Context,
): string {
  const { scopes, usage, scripts, gaps, ruleNames, diagnostics } = context;
  if (definition.type === "SharedBlock") return `%code ${scripts.convert(definition)}`;
  if (definition.type === "Block") return scripts.initializerText(definition);
  const { name, description, body } = definition;
  const isAmbiguous = usage.calledIn(body).some((rule) => HEAD_WORDS.has(nameOf(rule.name)));
  return [
    usage.tokens.has(definition) ? "token " : "",
    ruleNames.spelling(nameOf(name)),
    description ? gaps.between(name.end, description.start) : "",
    description ? convertLiteral(scopes.place(description), diagnostics) : "",
    gaps.between((description ?? name).end, body.start),
    writer.ruleBody(definition),
    isAmbiguous ? ";" : "",
  ].join("");
}
