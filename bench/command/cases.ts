import { existsSync } from "node:fs";
import { inPackages, inProject } from "../support/paths.js";
import { note } from "../support/run.js";
import type { Workspace } from "../support/workspace.js";
import { manyKeywords, manyRules, OURS, PEGGY, type Synthetic } from "./synthetic.js";

export const CASE_NAMES = [
  "help",
  "plain",
  "proto3",
  "ludus",
  "rules-200",
  "rules-2000",
  "keywords",
] as const;
export type CaseName = (typeof CASE_NAMES)[number];

export interface Call {
  name: string;
  /** Node's arguments. */
  args: string[];
  /** The parser that the call writes, and a text that it must accept. */
  output?: { path: string; sample: string };
}

export interface Case {
  title: string;
  target: string;
  ours: Call | undefined;
  peer: Call | undefined;
}

const LAUNCHER = "bin/gen-parser.js";
const STATEMENTS =
  'let a = f(1, "b") * [2]; # note\nif (a) { return; } else { while (a - 1) { a; } }';

export function prepareCase(name: CaseName, workspace: Workspace): Case {
  const ours = (grammar: string, sample: string): Call | undefined => {
    const path = workspace.path(`${name}.ts`);
    return present(grammar)
      ? launch([grammar, "-o", path], { output: { path, sample } })
      : undefined;
  };
  const peggy = (grammar: string, sample: string): Call => {
    const path = workspace.path(`${name}-peggy.js`);
    const args = [inPackages("peggy/bin/peggy.js"), "--format", "es", "-o", path, grammar];
    return { name: "Peggy", args, output: { path, sample } };
  };
  const provided = (title: string, sample: string): Case => ({
    title,
    target: "about 2 s",
    ours: ours(inProject(`grammars/${name}.peg`), sample),
    peer: undefined,
  });
  const synthetic = (title: string, { grammar, sample }: Synthetic): Case => ({
    title,
    target: "",
    ours: ours(workspace.write(`${name}.peg`, grammar(OURS)), sample),
    peer: peggy(workspace.write(`${name}.peggy`, grammar(PEGGY)), sample),
  });

  switch (name) {
    case "help":
      return {
        title: "`--help`",
        target: "about 1×",
        ours: launch(["--help"]),
        peer: { name: "bare Node", args: [workspace.write("empty.js", "")] },
      };
    case "plain":
      return {
        title: "a grammar without user code",
        target: "at most 4×",
        ours: ours(inProject("bench/command/statements.peg"), STATEMENTS),
        peer: peggy(inProject("bench/command/statements.peggy"), STATEMENTS),
      };
    case "proto3":
      return provided("proto3", 'syntax = "proto3"; message M { int32 a = 1; }');
    case "ludus":
      return provided("Ludus", "let a = (1, 2)\n");
    case "rules-200":
      return synthetic("200 rules", manyRules(200));
    case "rules-2000":
      return synthetic("2,000 rules", manyRules(2000));
    case "keywords":
      // Peggy takes over half a minute here, so it is not run.
      return { ...synthetic("a rule with 2,000 keywords", manyKeywords(2000)), peer: undefined };
  }
}

function launch(args: readonly string[], rest: Pick<Call, "output"> = {}): Call | undefined {
  const launcher = inProject(LAUNCHER);
  return present(launcher) ? { name: "gen-parser", args: [launcher, ...args], ...rest } : undefined;
}

function present(path: string): boolean {
  const found = existsSync(path);
  if (!found) note(`${path} is missing, and is left out.`);
  return found;
}
