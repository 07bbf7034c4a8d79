import { Diagnostics } from "../grammar/diagnostics.js";
import { Coverage } from "../tools/coverage.js";
import { makeSamples, type SampleOptions } from "../tools/sample/sampler.js";
import { exposeScanner } from "../tools/sample/spellings.js";
import { checkStartRule, loadOrReport } from "./load.js";
import { reportDiagnostics } from "./report.js";
import { Refusal } from "./terminal.js";

const MAX_COUNT = 100_000;

export async function sampleCommand(grammarPath: string, options: SampleOptions): Promise<void> {
  if ((options.count ?? 0) > MAX_COUNT) throw new Refusal(`--count must be at most ${MAX_COUNT}`);
  const coverage = new Coverage();
  const parser = await loadOrReport(grammarPath, {
    instrument: coverage.instrument,
    append: exposeScanner,
  });
  if (!parser) return;
  checkStartRule(parser, options.start);
  const { start, inputs, missed, refusal } = makeSamples(parser, coverage, options);

  const diagnostics = new Diagnostics();
  if (inputs.length === 0 && options.count !== 0) {
    const isOwn = refusal !== null && !(refusal.thrown instanceof parser.module.ParseError);
    if (isOwn) reportDiagnostics([parser.explainThrown(refusal.thrown)]);
    const reason =
      refusal === null
        ? `it has none of a size that can be sampled`
        : `the parser refused every attempt, such as ${JSON.stringify(refusal.text.slice(0, 60))}`;
    diagnostics.error(
      start.definition.name.at,
      `Found no valid input for "${start.name}": ${reason}`,
    );
  } else process.stdout.write(`${JSON.stringify(inputs, null, 2)}\n`);
  for (const { at } of missed)
    diagnostics.warn(at, "Found no valid input that reaches this alternative");
  reportDiagnostics(diagnostics.list());
}
