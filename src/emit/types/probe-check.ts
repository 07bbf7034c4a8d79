// Checks a probe as the project of the output would check it, or with standard settings.

import { dirname, join, resolve } from "node:path";
import type { ts as TS } from "ts-morph";
import { tsconfigFor, type Tsconfig } from "../../project/tsconfig.js";
import { FOR_INFERENCE, isLooserThanInference } from "./probe-options.js";
import { projectOptions, standardOptions } from "./probe-options.js";
import { programOf } from "./probe-program.js";

export interface Checked {
  program: TS.Program;
  file: TS.SourceFile;
  checker: TS.TypeChecker;
  errors: readonly TS.Diagnostic[];
}

/** Errors that the browser's or Node's own declarations may cure. */
const UNKNOWN_NAME = new Set([2304, 2307, 2552, 2580, 2583, 2584, 2585, 2591, 2693, 18004]);
/** A browser has globals of these names, but in a grammar they are labels that are out of reach. */
const LABEL_LIKE = /^(name|length|event|parent|top|open|close|closed|status|stop|origin|external)$/;
/** That a CommonJS file cannot have `export` is no fault of the grammar's. */
const WRONG_MODULE_KIND = new Set([1286, 1287, 1295]);
export const CIRCULAR: ReadonlySet<number> = new Set([2456, 2502, 4109, 7022, 7023, 7024]);

export function unknownName({ code, file, start = 0, length = 0 }: TS.Diagnostic): string | null {
  return file && UNKNOWN_NAME.has(code) ? file.text.slice(start, start + length) : null;
}

export class ProbeCheck {
  private readonly text: string;
  private readonly path: string;
  private readonly tsconfig: Tsconfig | null;
  private readonly isInProject: boolean;

  constructor(text: string, outputPath: string) {
    const [, kind = ""] = /\.([cm]?)[jt]s$/.exec(outputPath) ?? [];
    this.text = text;
    this.path = join(dirname(resolve(outputPath)), `gen-parser-probe.${kind}ts`);
    this.tsconfig = tsconfigFor(outputPath.replace(/(?<=\.[cm]?)js$/, "ts"));
    // No project compiles a JavaScript output.
    this.isInProject = this.tsconfig?.isOwn === true && !outputPath.endsWith("js");
  }

  /** With standard settings and the language's own declarations. */
  quickly(): Checked {
    return this.run(standardOptions(this.tsconfig, true));
  }

  thoroughly(): Checked {
    if (this.tsconfig && this.isInProject) return this.inProject(this.tsconfig);
    const standard = this.withStandardSettings();
    if (!this.tsconfig || faultsIn(standard) === 0) return standard;
    // The code may be meant for that project all the same, as when `parse` tries a grammar whose
    // output lies in another folder.
    const nearby = this.inProject(this.tsconfig);
    return faultsIn(nearby) < faultsIn(standard) ? nearby : standard;
  }

  private withStandardSettings(): Checked {
    const lean = this.quickly();
    if (!lean.errors.some((error) => unknownName(error) !== null)) return lean;
    return this.again(lean, standardOptions(this.tsconfig, false), [], 'import "node";');
  }

  private inProject(tsconfig: Tsconfig): Checked {
    const lean = this.run({ ...projectOptions(tsconfig, true), ...FOR_INFERENCE });
    if (faultsIn(lean) === 0 && !mayImportUnknowns(lean)) return lean;
    const options = projectOptions(tsconfig, false);
    const whole = this.again(lean, { ...options, ...FOR_INFERENCE }, tsconfig.ambientFiles());
    if (faultsIn(whole) === 0 || !isLooserThanInference(tsconfig)) return whole;
    // The types come from the stricter check, and the faults from the project's own.
    const { errors } = this.again(lean, options, tsconfig.ambientFiles());
    const cycles = whole.errors.filter(isCycle);
    return { ...whole, errors: [...cycles, ...errors.filter((error) => !isCycle(error))] };
  }

  /** With more declarations, none of which may pass for a label that `lean` found missing. */
  private again(lean: Checked, options: TS.CompilerOptions, others: string[], end = ""): Checked {
    const strays = lean.errors.filter((error) => LABEL_LIKE.test(unknownName(error) ?? ""));
    const excuses = [...new Set(strays.map(unknownName))].map(
      (own) => `declare const ${own}: any;`,
    );
    const checked = this.run(options, others, [end, ...excuses].join("\n"));
    return { ...checked, errors: [...strays, ...checked.errors] };
  }

  private run(options: TS.CompilerOptions, others: string[] = [], end = ""): Checked {
    const program = programOf(this.path, `${this.text}\n${end}`, options, others);
    const file = program.getSourceFile(this.path) as TS.SourceFile;
    const errors = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ].filter(({ code, start = 0 }) => start < this.text.length && !WRONG_MODULE_KIND.has(code));
    return { program, file, checker: program.getTypeChecker(), errors };
  }
}

const isCycle = ({ code }: TS.Diagnostic): boolean => CIRCULAR.has(code);

/** Cycles do not count: inference meets them on its way, whatever the settings. */
function faultsIn({ errors }: Checked): number {
  return errors.filter((error) => !isCycle(error)).length;
}

/** An imported `new URL(…)` is silently `any` while the declaration of URL is left out. */
function mayImportUnknowns({ program, file }: Checked): boolean {
  return program
    .getSourceFiles()
    .filter((other) => other !== file && !program.isSourceFileDefaultLibrary(other))
    .some((other) => other.isDeclarationFile || program.getSemanticDiagnostics(other).length > 0);
}
