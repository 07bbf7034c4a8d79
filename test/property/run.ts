// Runs the properties over a range of seeds, and words what it finds.
import { inspect } from "node:util";
import { printGrammar } from "../reference/print.js";
import { caseFor } from "./cases.js";
import { compare, REFUSED, type Counts, type Difference, type Property } from "./compare.js";
import { ALL_FORMS, formsOf } from "./forms.js";
import { shrink, sizeOf } from "./shrink.js";

export type Finding = Difference & { seed: number };

export interface Run extends Counts {
  differences: Finding[];
  refusals: Finding[];
  /** In how many of the grammars that were compared each form occurs. */
  forms: Map<string, number>;
}

export const MAX_REFUSED_SHARE = 0.02;

export async function run(
  firstSeed: number,
  count: number,
  properties: Property[],
  newer = true,
): Promise<Run> {
  const forms = new Map(ALL_FORMS.map((form) => [form, 0]));
  const result: Run = {
    accepted: 0,
    rejected: 0,
    dropped: 0,
    differences: [],
    refusals: [],
    forms,
  };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { grammar, inputs } = caseFor(seed, { newer });
    const found = (await compare(grammar, inputs, properties, result)).map((d) => ({ ...d, seed }));
    if (found[0]?.kind === REFUSED) {
      result.refusals.push(...found);
      continue;
    }
    result.differences.push(...found);
    for (const form of formsOf(grammar)) forms.set(form, (forms.get(form) ?? 0) + 1);
  }
  return result;
}

export function missingForms({ forms }: Run): string[] {
  return [...forms].filter(([, count]) => count === 0).map(([form]) => form);
}

/** Shrinks and words the smallest findings, taking each kind in turn. */
export async function* reports(findings: Finding[], limit: number): AsyncGenerator<string> {
  const sorted = findings.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  const rank = (finding: Finding): number =>
    sorted.filter(({ kind }) => kind === finding.kind).indexOf(finding);
  const ranked = sorted.map((finding) => ({ finding, rank: rank(finding) }));
  for (const { finding } of ranked.toSorted((a, b) => a.rank - b.rank).slice(0, limit)) {
    yield report({ ...(await shrink(finding)), seed: finding.seed });
  }
}

function report({ seed, kind, grammar, input, wanted, got }: Finding): string {
  const show = (value: unknown): string =>
    inspect(value, { depth: null, breakLength: Infinity, compact: true });
  return [
    `seed ${seed}, ${kind}`,
    printGrammar(grammar).trimEnd(),
    `input:  ${JSON.stringify(input.text)}${input.startRule ? ` from ${input.startRule}` : ""}`,
    `wanted: ${show(wanted)}`,
    `got:    ${show(got)}`,
  ].join("\n");
}
