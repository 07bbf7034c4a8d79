import { resolve } from "node:path";
import { whyUnprintable } from "../analysis/layout/printable.js";
import { Diagnostics } from "../grammar/diagnostics.js";
import { formatExpression } from "../grammar/format.js";
import { lineAndColumn, type Place } from "../grammar/source.js";
import { Coverage } from "../tools/coverage.js";
import { Checker, type Fault } from "../tools/fixtures/check.js";
import { differenceOf } from "../tools/fixtures/difference.js";
import { findFixtures, readFixtureFile, type FixtureFile } from "../tools/fixtures/files.js";
import { quote } from "../tools/fixtures/notation.js";
import { readCases, type Case } from "../tools/fixtures/read.js";
import { encodedLike, withExpectations } from "../tools/fixtures/update.js";
import { loadParser, type LoadedParser, type LoadOptions } from "../tools/run.js";
import { refusalToRead, writeOutput } from "./files.js";
import { loadOrReport } from "./load.js";
import { counted, reportDiagnostics } from "./report.js";
import { EXIT, paint, reportError } from "./terminal.js";

export interface TestFlags {
  update?: boolean;
  coverage?: boolean;
}

interface Tally {
  passed: number;
  updated: number;
  failed: number;
}

export async function testCommand(
  grammarPath: string,
  paths: string[],
  { update = false, coverage = false }: TestFlags,
): Promise<void> {
  const files = readFiles(paths);
  const parser = await loadOrReport(grammarPath);
  if (!parser) return;
  const prints = whyUnprintable(parser.compiled.analysis.program) === null;
  const formats = parser.compiled.analysis.program.grammar.scanner === null;
  const tested = await loadAgain(grammarPath, { printer: prints, formatter: formats && "alone" });
  if (!tested) return;

  const suites = new Map([...files.values()].flat().map((file) => [resolve(file.path), file]));
  const casesOf = new Map([...suites].map(([key, file]) => [key, soundCases(file, parser)]));
  for (const [path, found] of files) {
    if (found.some((file) => casesOf.get(resolve(file.path))?.length !== 0)) continue;
    const why = found.length === 0 ? ", which holds no .txt file" : "";
    reportError(`found no case in ${path}${why}`, EXIT.fault);
  }

  const tally: Tally = { passed: 0, updated: 0, failed: 0 };
  const checker = new Checker(tested, formats);
  for (const [key, file] of suites) {
    const updates = new Map<Case, string>();
    for (const fixture of casesOf.get(key) ?? []) {
      const { update: actual, faults } = checker.check(fixture);
      if (actual !== null && update) updates.set(fixture, actual);
      else if (actual !== null) faults.unshift(mismatch(fixture, actual));
      for (const fault of faults) reportFault(fixture, fault, tested);
      tally[faults.length > 0 ? "failed" : actual === null ? "passed" : "updated"]++;
    }
    if (updates.size > 0) rewrite(file, updates);
  }
  const cases = [...casesOf.values()].flatMap((own) => own ?? []);
  if (cases.length === 0) return;
  const counts = Object.entries(tally).flatMap(([name, count]) =>
    count ? `${count} ${name}` : [],
  );
  process.stdout.write(`${counted(cases.length, "case")}: ${counts.join(", ")}\n`);
  if (coverage) await reportCoverage(grammarPath, cases);
}

/** For each path, the files that it stands for. */
function readFiles(paths: string[]): Map<string, FixtureFile[]> {
  const read = <Result>(path: string, reader: (path: string) => Result): Result => {
    try {
      return reader(path);
    } catch (error) {
      throw refusalToRead(path, error);
    }
  };
  return new Map(
    paths.map((path) => [
      path,
      read(path, findFixtures).map((file) => read(file, readFixtureFile)),
    ]),
  );
}

/** The grammar's warnings have been shown already. */
async function loadAgain(grammarPath: string, options: LoadOptions): Promise<LoadedParser | null> {
  const { parser, diagnostics } = await loadParser(grammarPath, options);
  reportDiagnostics(diagnostics.filter(({ severity }) => severity === "error"));
  return parser;
}

/** Null for a file with a fault, which is neither run nor updated. */
function soundCases(file: FixtureFile, { compiled }: LoadedParser): Case[] | null {
  const diagnostics = new Diagnostics();
  const cases = readCases(file, diagnostics);
  const starts = compiled.analysis.program.starts.map(({ name }) => name);
  for (const { start } of cases) {
    if (start === null || starts.includes(start.rule)) continue;
    diagnostics.error(
      start.at,
      `${quote(start.rule)} is not a start rule; the grammar has ${starts.join(", ")}`,
      "list it in the grammar's %start",
    );
  }
  reportDiagnostics(diagnostics.list());
  return diagnostics.hasErrors() ? null : cases;
}

function mismatch({ expectation }: Case, actual: string): Fault {
  const message =
    expectation === ""
      ? "it has no expectation yet; --update writes this one"
      : "the result (+) is not the expected one (-)";
  return { message, difference: { expected: expectation, actual } };
}

function reportFault({ name, header }: Case, fault: Fault, parser: LoadedParser): void {
  const { message, difference, cause } = fault;
  const lines = difference ? differenceOf(difference.expected, difference.actual) : [];
  const coloured = lines.map((line) =>
    line.startsWith(" ") ? `  ${line}` : `  ${paint(line.startsWith("-") ? "red" : "green", line)}`,
  );
  const head = `${paint("bold", placeText(header))} ${paint("red", "error:")} ${quote(name)}: ${message}`;
  process.stderr.write(`${[head, ...coloured].join("\n")}\n`);
  if (cause) reportDiagnostics([parser.explainThrown(cause.thrown)]);
  process.exitCode = EXIT.fault;
}

function rewrite(file: FixtureFile, updates: Map<Case, string>): void {
  writeOutput(file.path, encodedLike(file.bytes, withExpectations(file.text, updates)));
  for (const { name } of updates.keys())
    process.stdout.write(`${file.path}: updated ${quote(name)}\n`);
}

async function reportCoverage(grammarPath: string, cases: Case[]): Promise<void> {
  const coverage = new Coverage();
  const parser = await loadAgain(grammarPath, { instrument: coverage.instrument });
  if (!parser) return;
  coverage.takeMatched(parser);
  for (const { input, start } of cases) {
    try {
      // Not parseTolerant: the repairs that it tries match alternatives which no case holds.
      parser.module.parse(input, { startRule: start?.rule });
    } catch {
      // The case has been judged already.
    }
  }
  const matched = coverage.takeMatched(parser);
  const all = coverage.alternatives(parser);
  const missed = all.filter((alternative) => !matched.has(alternative));
  for (const alternative of missed) {
    const text = formatExpression(alternative, () => "{…}");
    process.stdout.write(`${placeText(alternative.at)} not reached: ${text}\n`);
  }
  const total = counted(all.length, "alternative");
  process.stdout.write(`${all.length - missed.length} of ${total} reached\n`);
}

function placeText(at: Place): string {
  const { line, column } = lineAndColumn(at);
  return `${at.file.path}:${line}:${column}:`;
}
