// Usage: npm run check:lint -- [--all] [--only <check>] <module.ts>...
// Runs Biome's default rules, typescript-eslint's strictTypeChecked and a compile with lib ES2020
// on generated modules, and prints the findings by rule: three of each, or all with --all.
// The checks are biome, eslint, eslint-stricter (with the settings of `tsc --init`) and es2020.
// The first run installs the tools in a temporary folder, which later runs use again.

import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { BIOME_PACKAGES, ESLINT_CONFIG, ESLINT_PACKAGES } from "./lint-tools.js";
import { ES2020, STRICTER, tsconfigWith } from "./lint-tools.js";

interface Finding {
  rule: string;
  file: string;
  line: number;
  message: string;
}

interface EslintResult {
  filePath: string;
  messages: { ruleId: string | null; line: number; message: string }[];
}

const SHOWN_OF_A_RULE = 3;

function installTools(): string {
  const packages = [...BIOME_PACKAGES, ...ESLINT_PACKAGES];
  const key = createHash("sha256").update(packages.join()).digest("hex").slice(0, 8);
  const folder = join(tmpdir(), `gen-parser-lint-${key}`);
  if (existsSync(join(folder, "node_modules/.package-lock.json"))) return folder;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  execFileSync("npm", ["install", "--no-audit", "--no-fund", ...packages], { cwd: folder });
  return folder;
}

function checksIn(project: string): Record<string, () => Finding[]> {
  /** A tool that fails must have said why in a form that `read` knows. */
  const run = (tool: string, args: string[], read: (output: string) => Finding[]): Finding[] => {
    const { status, stdout, stderr } = spawnSync(
      join(project, "../node_modules/.bin", tool),
      args,
      {
        cwd: project,
        encoding: "utf8",
        maxBuffer: Infinity,
      },
    );
    const findings = stdout ? read(stdout) : [];
    if (status !== 0 && findings.length === 0) throw new Error(`${tool}: ${stdout}${stderr}`);
    return findings;
  };
  const byPattern = (pattern: RegExp) => (output: string) =>
    [...output.matchAll(pattern)].map(({ groups }) => ({
      ...(groups as unknown as Finding),
      line: Number(groups?.line),
    }));
  const eslint = (): Finding[] =>
    run("eslint", ["--format", "json", "src"], (output) =>
      (JSON.parse(output) as EslintResult[]).flatMap(({ filePath, messages }) =>
        messages.map((own) => ({ ...own, rule: own.ruleId ?? "syntax", file: filePath })),
      ),
    );
  const withOptions = (options: object, check: () => Finding[]) => () => {
    writeFileSync(join(project, "tsconfig.json"), tsconfigWith(options));
    return check();
  };
  return {
    biome: () =>
      run(
        "biome",
        ["lint", "--reporter=github", "--max-diagnostics=none", "src"],
        byPattern(
          /^::\w+ title=(?<rule>.*?),file=(?<file>.*?),line=(?<line>\d+).*?::(?<message>.*)/gm,
        ),
      ),
    eslint: withOptions({}, eslint),
    "eslint-stricter": withOptions(STRICTER, eslint),
    es2020: withOptions(ES2020, () =>
      run(
        "tsc",
        ["--pretty", "false"],
        byPattern(/^(?<file>.*)\((?<line>\d+),\d+\): error (?<rule>TS\d+): (?<message>.*)/gm),
      ),
    ),
  };
}

function report(check: string, findings: Finding[], paths: string[], limit: number): void {
  console.log(`${check}: ${findings.length} findings`);
  const rules = [...new Set(findings.map(({ rule }) => rule))];
  const groups = rules.map((rule) => findings.filter((finding) => finding.rule === rule));
  for (const group of groups.toSorted((a, b) => b.length - a.length)) {
    console.log(`  ${group[0]?.rule}: ${group.length}`);
    for (const { file, line, message } of group.slice(0, limit)) {
      const path = paths[parseInt(basename(file))] ?? file;
      const code = readFileSync(path, "utf8").split("\n")[line - 1]?.trim();
      console.log(`    ${path}:${line}: ${message.split("\n", 1).join()}\n      ${code}`);
    }
  }
}

const { values, positionals } = parseArgs({
  options: { all: { type: "boolean" }, only: { type: "string" } },
  allowPositionals: true,
});
if (positionals.length === 0) throw new Error("Give at least one generated module.");
const project = mkdtempSync(join(installTools(), "run-"));
try {
  mkdirSync(join(project, "src"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(join(project, "eslint.config.js"), ESLINT_CONFIG);
  for (const [index, path] of positionals.entries())
    writeFileSync(join(project, `src/${index}-${basename(path)}`), readFileSync(resolve(path)));
  const checks = Object.entries(checksIn(project));
  const chosen = checks.filter(([name]) => name === (values.only ?? name));
  if (chosen.length === 0)
    throw new Error(`--only takes one of: ${checks.map(([name]) => name).join(", ")}`);
  for (const [name, check] of chosen) {
    const findings = check();
    report(name, findings, positionals, values.all ? Infinity : SHOWN_OF_A_RULE);
    if (findings.length > 0) process.exitCode = 1;
  }
} finally {
  rmSync(project, { recursive: true, force: true });
}
