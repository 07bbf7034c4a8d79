// A TypeScript file made of user code and scaffolding, which the compiler checks as if it stood
// where the module will.

import { dirname, relative, resolve } from "node:path";
import type { ts as TS } from "ts-morph";
import { loadCompiler } from "../../analysis/code/compiler.js";
import { memoize } from "../../analysis/terms/graph.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import type { Code } from "../../grammar/model.js";
import { placeWithin, textAt, type Place } from "../../grammar/source.js";
import { CIRCULAR, ProbeCheck, unknownName, type Checked } from "./probe-check.js";
import { splitUnion, unionText } from "./type-text.js";

interface Segment {
  start: number;
  end: number;
  at: Place;
  /** Offsets in it correspond to offsets in the grammar. */
  isCopied: boolean;
  /** Put before the compiler's own words. */
  advice?: Advice | undefined;
}

interface Advice {
  message: string;
  fix: string;
}

const MISMATCH = 2322;
const NO_MODULE = 2307;
const NO_OVERLOAD = 2769;
/** What Peggy gives to user code. */
const FOREIGN_HELPERS = new Map([
  ["expected", 'write error("Expected …")'],
  ["offset", "write location().start.offset"],
  ["range", "take the offsets from location()"],
]);
/** What parses but is no JavaScript where it stands: a stray `await` or `break`, a name declared twice. */
const MISPLACED = new Set([
  1100, 1101, 1104, 1105, 1107, 1108, 1115, 1116, 1121, 1155, 1163, 1184, 1212, 1213, 1214, 1215,
  1231, 1232, 1233, 1258, 1308, 1487, 2364, 2451,
]);

export class Probe {
  private text = "";
  private readonly segments: Segment[] = [];
  private readonly outputPath: string;
  private readonly mismatchFixes = new Map<Place, string>();
  private checked: Checked | undefined;

  constructor(outputPath: string) {
    this.outputPath = outputPath;
  }

  add(...parts: (string | Code)[]): void {
    for (const part of parts) {
      if (typeof part === "string") this.text += part;
      else this.addSegment(part.text, { at: part.at, isCopied: true });
    }
  }

  /** Adds text whose errors are shown at `at`. */
  addAt(at: Place, text: string, advice: Advice): void {
    this.addSegment(text, { at, isCopied: false, advice });
  }

  /** The fix to offer where a value in this code does not fit its type. */
  adviseOnMismatch({ at }: Code, fix: string): void {
    this.mismatchFixes.set(at, fix);
  }

  isCircular(): boolean {
    return this.check().errors.some(({ code }) => CIRCULAR.has(code));
  }

  errorsIn({ at }: Code): string[] {
    const own = this.check().errors.filter((error) => this.locate(error)?.whole === at);
    return own.map((error) => this.messageOf(error));
  }

  /** What a type alias stands for, as code for the module. No member of it is one of `avoided`. */
  typeOf(alias: string, avoided = new Set<string>()): string {
    const { ts } = loadCompiler();
    const { file, checker } = this.check();
    const declaration = file.statements.find(
      (node) => ts.isTypeAliasDeclaration(node) && node.name.text === alias,
    );
    if (!declaration) return "unknown";
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseStructuralFallback;
    const isAvoided = (name: string): boolean => name === alias || avoided.has(name);
    const write = (type: TS.Type): string => {
      const text = checker.typeToString(type, declaration, flags);
      if (type.isUnion() && avoided.size > 0) {
        const members = widest(type.types, checker);
        if (members.length < type.types.length || splitUnion(text).some(isAvoided))
          return unionText(members.map(write).toSorted());
      }
      return isAvoided(text)
        ? checker.typeToString(type, declaration, flags | ts.TypeFormatFlags.InTypeAlias)
        : text;
    };
    const written = write(checker.getTypeAtLocation(declaration));
    return written.replace(
      /import\("([^"]*)"[^)]*\)|"(?:\\.|[^"\\])*"|ParseOptions<string>|(?<![\w$])(?:any|\$\w+)(?![\w$]|\??[:(])/g,
      (match, path?: string) => {
        if (path !== undefined) return `import(${JSON.stringify(this.portable(path))})`;
        if (match === "ParseOptions<string>") return "ParseOptions";
        if (match === "$Position") return "{ offset: number; line: number; column: number }";
        if (/^\$(Type\d+|State|Returns\d+|Options)$/.test(match) && match !== alias)
          return `(${this.typeOf(match)})`;
        return match === "any" ? "unknown" : match;
      },
    );
  }

  report(diagnostics: Diagnostics): void {
    for (const error of this.check().errors) {
      const found = this.locate(error);
      if (!found) continue;
      const { at, advice, isInside } = found;
      if (CIRCULAR.has(error.code) && !isInside) {
        const fix = "state it with `as SomeType`, or its rule's with `returns`";
        diagnostics.error(at, "The type of this code depends on itself", fix);
      } else if (advice) {
        diagnostics.error(at, `${advice.message}: ${this.messageOf(error)}`, advice.fix);
      } else {
        diagnostics.error(at, this.messageOf(error), this.fixFor(error, found.whole));
      }
    }
  }

  /** Reports only what would keep the module from loading. */
  reportMisplaced(diagnostics: Diagnostics): void {
    for (const error of new ProbeCheck(this.text, this.outputPath).quickly().errors) {
      const found = MISPLACED.has(error.code) ? this.locate(error) : null;
      if (found?.isInside) diagnostics.error(found.at, this.messageOf(error), "correct the code");
    }
  }

  private fixFor(error: TS.Diagnostic, code: Place): string {
    if (MISPLACED.has(error.code)) return "correct the code";
    if (error.code === NO_OVERLOAD && /\.reduce\b/.test(textAt(code)))
      return "state what the fold gives, as in reduce<SomeType>(…), or use left recursion instead";
    if (error.code === NO_MODULE && /^["']\./.test(unknownName(error) ?? ""))
      return "write the path as the generated module will see it";
    const particular =
      error.code === MISMATCH
        ? this.mismatchFixes.get(code)
        : FOREIGN_HELPERS.get(unknownName(error) ?? "");
    return particular ?? "correct the code, or add %untyped to leave it unchecked";
  }

  private addSegment(text: string, segment: Omit<Segment, "start" | "end">): void {
    this.segments.push({
      ...segment,
      start: this.text.length,
      end: this.text.length + text.length,
    });
    this.text += text;
  }

  private locate({
    start: offset = 0,
    length = 0,
  }: TS.Diagnostic): (Segment & { whole: Place; isInside: boolean }) | null {
    // An error in the scaffolding is about the code that comes next.
    const segment = this.segments.find(({ end }) => offset < end) ?? this.segments.at(-1);
    if (!segment) return null;
    if (!segment.isCopied || offset < segment.start)
      return { ...segment, whole: segment.at, isInside: false };
    const at = placeWithin(
      segment.at,
      offset - segment.start,
      Math.min(length, segment.end - offset),
    );
    return { ...segment, at, whole: segment.at, isInside: true };
  }

  /** The compiler's first line, in names that the author knows. */
  private messageOf({ code, messageText }: TS.Diagnostic): string {
    const lines = loadCompiler().ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
    // There, only the last line says what is wrong.
    const message = lines.at(code === NO_OVERLOAD ? -1 : 0)?.trim() ?? "";
    return message
      .replace(/ Did you mean '\$\w+'\?$/, "")
      .replace(/\.$/, "")
      .replaceAll("ParseOptions<string>", "ParseOptions")
      .replace(/\$(Type\d+|State|Returns\d+|Options)\b/g, (alias) => this.typeOf(alias))
      .replaceAll("$Position", "Position");
  }

  private check(): Checked {
    return (this.checked ??= new ProbeCheck(this.text, this.outputPath).thoroughly());
  }

  /** A module's path must not tell where this machine keeps it. */
  private portable(path: string): string {
    if (!/^(\/|[A-Za-z]:)/.test(path)) return path;
    const inPackage = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
    const folder = dirname(resolve(this.outputPath));
    return inPackage ?? `./${relative(folder, path).replaceAll("\\", "/")}.js`;
  }
}

/** Leaves out each member that is a narrower form of another, as earlier guesses of it are. */
function widest(members: TS.Type[], checker: TS.TypeChecker): TS.Type[] {
  const keysOf = memoize((type: TS.Type) =>
    type
      .getProperties()
      .map(({ name }) => name)
      .toSorted()
      .join(),
  );
  const fits = (one: TS.Type, other: TS.Type): boolean =>
    keysOf(one) === keysOf(other) && checker.isTypeAssignableTo(one, other);
  let kept: TS.Type[] = [];
  for (const member of members) {
    if (!kept.some((other) => fits(member, other)))
      kept = [...kept.filter((other) => !fits(other, member)), member];
  }
  return kept;
}
