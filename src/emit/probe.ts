// A TypeScript file made of user code and scaffolding, which the compiler checks as if it stood
// where the module will.

import { dirname, join, relative, resolve } from "node:path";
import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../analysis/compiler.js";
import { memoize } from "../analysis/graph.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { Code } from "../grammar/model.js";
import type { Place } from "../grammar/source.js";

interface Segment {
  start: number;
  end: number;
  at: Place;
  /** Offsets in it correspond to offsets in the grammar. */
  isCopied: boolean;
}

/** Errors that the browser's or Node's own declarations may cure. */
const UNKNOWN_NAME = new Set([2304, 2307, 2552, 2580, 2583, 2584, 2591]);

// Parsing the standard library is most of the cost, so one project serves every probe.
const projectFor = memoize((hasHostTypes: boolean) => {
  const { Project, ts } = loadCompiler();
  return new Project({
    compilerOptions: {
      strict: true,
      noUncheckedIndexedAccess: true,
      exactOptionalPropertyTypes: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: hasHostTypes ? ["lib.esnext.d.ts", "lib.dom.d.ts"] : ["lib.es2023.d.ts"],
      types: [],
      allowJs: true,
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      noEmit: true,
    },
  });
});

interface Checked {
  file: TS.SourceFile;
  checker: TS.TypeChecker;
  errors: readonly TS.Diagnostic[];
}

export class Probe {
  private text = "";
  private readonly segments: Segment[] = [];
  private readonly folder: string;
  private checked: Checked | undefined;

  constructor(outputPath: string) {
    this.folder = dirname(resolve(outputPath));
  }

  add(...parts: (string | Code)[]): void {
    for (const part of parts) {
      if (typeof part === "string") this.text += part;
      else this.addAt(part.at, part.text, true);
    }
  }

  /** Adds text whose errors are shown at `at`. */
  addAt(at: Place, text: string, isCopied = false): void {
    this.segments.push({
      start: this.text.length,
      end: this.text.length + text.length,
      at,
      isCopied,
    });
    this.text += text;
  }

  /** What a type alias stands for, as code for the module. */
  typeOf(alias: string): string {
    const { ts } = loadCompiler();
    const { file, checker } = this.check();
    const declaration = file.statements.find(
      (node) => ts.isTypeAliasDeclaration(node) && node.name.text === alias,
    );
    if (!declaration) return "unknown";
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseStructuralFallback;
    const text = checker.typeToString(checker.getTypeAtLocation(declaration), declaration, flags);
    const written =
      text === alias
        ? checker.typeToString(
            checker.getTypeAtLocation(declaration),
            declaration,
            flags | ts.TypeFormatFlags.InTypeAlias,
          )
        : text;
    return written.replace(
      /import\("([^"]*)"[^)]*\)|"(?:\\.|[^"\\])*"|\bany\b(?!\??:)|\$\w+(?:<[^<>]*>)?/g,
      (match, path?: string) => {
        if (path !== undefined) return `import(${JSON.stringify(this.portable(path))})`;
        if (match === "$Position") return "{ offset: number; line: number; column: number }";
        if (/^\$(Type\d+|State|Returns\d+|Options)$/.test(match) && match !== alias)
          return `(${this.typeOf(match)})`;
        return match === "any" ? "unknown" : match;
      },
    );
  }

  report(diagnostics: Diagnostics): void {
    const { ts } = loadCompiler();
    const offsetOf = (error: TS.Diagnostic): number => error.start ?? 0;
    for (const error of this.check().errors) {
      const offset = offsetOf(error);
      // An error in the scaffolding is about the code that comes next.
      const segment = this.segments.find(({ end }) => offset < end) ?? this.segments.at(-1);
      if (!segment) continue;
      const isInside = segment.isCopied && offset >= segment.start;
      const start = segment.at.start + offset - segment.start;
      const at = isInside
        ? { ...segment.at, start, end: Math.min(segment.at.end, start + (error.length ?? 0)) }
        : segment.at;
      const isCircular = [2456, 2502, 7022, 7023, 7024].includes(error.code);
      const [message = ""] = ts.flattenDiagnosticMessageText(error.messageText, "\n").split("\n");
      if (isCircular && !isInside)
        diagnostics.error(
          at,
          "The type of this code depends on itself",
          "state it with `as SomeType`, or its rule's with `returns`",
        );
      else
        diagnostics.error(
          at,
          message.replace(/\.$/, ""),
          "correct the code, or add %untyped to leave it unchecked",
        );
    }
  }

  private check(): Checked {
    if (this.checked) return this.checked;
    const lean = this.checkWith(false);
    return (this.checked = lean.errors.some(({ code }) => UNKNOWN_NAME.has(code))
      ? this.checkWith(true)
      : lean);
  }

  private checkWith(hasHostTypes: boolean): Checked {
    const project = projectFor(hasHostTypes);
    for (const old of project.getSourceFiles()) project.removeSourceFile(old);
    const hostTypes = hasHostTypes ? '\nimport "node";' : "";
    const source = project.createSourceFile(
      join(this.folder, "gen-parser-probe.ts"),
      this.text + hostTypes,
      { overwrite: true },
    );
    const program = project.getProgram().compilerObject;
    const file = source.compilerNode;
    const errors = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ];
    return {
      file,
      checker: program.getTypeChecker(),
      errors: errors.filter(({ start = 0 }) => start < this.text.length),
    };
  }

  /** A module's path must not tell where this machine keeps it. */
  private portable(path: string): string {
    if (!/^(\/|[A-Za-z]:)/.test(path)) return path;
    const inPackage = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
    return inPackage ?? `./${relative(this.folder, path).replaceAll("\\", "/")}.js`;
  }
}
