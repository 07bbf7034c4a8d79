import { nearestName } from "../checks/names.js";
import { costliestRules, type Cost } from "../tools/costs.js";
import { visible } from "../tools/quoting.js";
import { explainRules, type Explanation } from "../tools/explain.js";
import { compileOrReport } from "./compile.js";
import { counted } from "./report.js";
import { paint, Refusal } from "./terminal.js";

const LABEL_WIDTH = 13;
const MIN_ROOM = 20;

export function explainCommand(grammarPath: string, names: string[]): void {
  const compiled = compileOrReport(grammarPath);
  if (!compiled) return;
  const { rules } = compiled.analysis.program;
  const known = compiled.analysis.program.grammar.rules.map(({ name }) => name.text);
  const missing = names.find((name) => !known.includes(name));
  if (missing !== undefined) {
    const meant = nearestName(missing, known);
    const hint = meant === undefined ? "" : ` (Did you mean ${meant}?)`;
    throw new Refusal(`${grammarPath} has no rule called ${missing}${hint}`);
  }
  const wanted = rules.filter(
    (rule) => names.length === 0 || names.includes(rule.definition.name.text),
  );
  const explanations = explainRules(compiled, wanted);
  const sections = explanations.map(sectionOf);
  if (names.length === 0)
    sections.push(...costsOf(costliestRules(compiled.plan)), summaryOf(explanations));
  process.stdout.write(`${sections.join("\n\n")}\n`);
}

function sectionOf({ title, place, facts }: Explanation): string {
  const rows = facts.flatMap(({ label, lines }) =>
    lines.flatMap(wrapped).map((line, index) => {
      const lead = (index === 0 ? label : "").padEnd(LABEL_WIDTH);
      return `  ${paint(label === "backtracks" ? "yellow" : "cyan", lead, process.stdout)}${line}`;
    }),
  );
  const head = `${paint("bold", title, process.stdout)}  ${paint("dim", place, process.stdout)}`;
  return [head, ...rows].join("\n");
}

function costsOf(costs: Cost[]): string[] {
  if (costs.length === 0) return [];
  const facts = costs.map(({ rule, reason, edit }, index) => ({
    label: `${index + 1}.`,
    lines: [`${rule.definition.name.text}: ${reason}`, `edit: ${edit}`].map(visible),
  }));
  return [sectionOf({ title: "Costs most", place: "by the look of the grammar", facts })];
}

/** A terminal would break a long line inside a word, and go on under the labels. */
function wrapped(line: string): string[] {
  const room = (process.stdout.columns ?? Infinity) - LABEL_WIDTH - 2;
  if (room < MIN_ROOM) return [line];
  const rows: string[] = [];
  let row = "";
  for (const word of line.split(/(?<= )/)) {
    if (row.trim() !== "" && row.length + word.trimEnd().length > room) {
      rows.push(row.trimEnd());
      row = "  ";
    }
    row += word;
  }
  return [...rows, row];
}

function summaryOf(explanations: Explanation[]): string {
  const count = (wanted: string): number =>
    explanations.filter(({ facts }) => facts.some(({ label }) => label === wanted)).length;
  const counts = `${count("backtracks")} backtracking, ${count("remembered")} remembered, ${count("recovers")} recovering`;
  return `${counted(explanations.length, "rule")}: ${counts}`;
}
