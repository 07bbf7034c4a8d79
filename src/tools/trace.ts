// Records what a generated parser does by wrapping its class's methods, so that the code that is
// traced is the code that users get.

import type { Rule } from "../analysis/terms/ir.js";
import { contextFor } from "../emit/module.js";
import { signatureOf, type FailureValue } from "../emit/rules/signatures.js";
import type { Compiled } from "../pipeline.js";
import type { LoadedParser } from "./run.js";

export interface Step {
  kind: "rule" | "lookahead" | "backtrack" | "skip" | "repair";
  depth: number;
  /** A rule's name, or the literal that a repair puts in. */
  name: string;
  start: number;
  /** Where its text ends; where the parser stood, if it failed. */
  end: number;
  outcome: "matched" | "failed";
  isRemembered: boolean;
}

export interface Trace {
  /** The plain parse, up to the first error if there is one. */
  first: Step[];
  /** The parse that got past the errors, if one did. */
  recovered: Step[] | null;
}

/** The private side of a generated Parser, as far as a trace looks at it. */
interface Parser {
  pos: number;
  end: number;
  editCount?: number;
  recovery?: { edits: { start: number; end: number; text: string }[] };
}

type Method = (this: Parser, ...args: unknown[]) => unknown;
type Around = (parser: Parser, run: () => unknown, args: unknown[]) => unknown;

const EXPORTED_CLASS = "traced parser class";

/** What `loadParser` must append for a Tracer. */
export function exposeParserClass({ names }: Compiled): string {
  return `export { ${names.support("Parser")} as "${EXPORTED_CLASS}" };`;
}

export class Tracer {
  private readonly methods: { [name: string]: Method | undefined };
  private readonly rules = new Map<unknown, { name: string; failure: FailureValue }>();
  private first: Step[] | null = null;
  private recovered: { steps: Step[]; value: unknown } | null = null;
  private steps: Step[] = [];
  private depth = 0;
  /** Inside tokens and gaps, and between parses, nothing is recorded. */
  private isMuted = true;
  private isRunning = false;
  private lookaheadDepth = -1;
  private notedEdits = 0;

  constructor({ module, compiled }: LoadedParser) {
    this.methods = (module[EXPORTED_CLASS] as { prototype: Tracer["methods"] }).prototype;
    const { analysis, names, inferred } = compiled;
    const context = contextFor(analysis, names, inferred);
    for (const rule of analysis.used) {
      const { failure } = signatureOf(context, rule);
      this.watchRule(rule, names.methodOf(rule), failure);
    }
    this.watchRuns();
    this.watchBacktracking();
    this.watchMemory();
    this.watchRecovery();
  }

  /** What has happened since the last call; `value` is what the parse gave. */
  take(value: unknown): Trace {
    const { first, recovered } = this;
    this.first = this.recovered = null;
    const isFinal = recovered !== null && Object.is(recovered.value, value);
    return { first: first ?? [], recovered: isFinal ? recovered.steps : null };
  }

  private watchRule(rule: Rule, method: string, failure: FailureValue): void {
    const name = rule.display;
    this.wrap(method, (parser, run, [pos]) => {
      if (rule.isToken) return this.scan(this.note("rule", name, pos as number), run);
      return this.descend(this.note("rule", name, parser.pos), parser, run, failure);
    });
    this.rules.set(this.methods[method], { name, failure });
  }

  private watchRuns(): void {
    const { run } = this.methods;
    const around = (parser: Parser, args: unknown[]): unknown => {
      // The grammar's own code may parse something else on the way.
      if (this.isRunning) return this.muted(() => run?.apply(parser, args));
      this.steps = [];
      this.first ??= this.steps;
      this.depth = this.notedEdits = 0;
      [this.isRunning, this.isMuted] = [true, false];
      try {
        const outcome = run?.apply(parser, args) as object;
        if (parser.recovery && "value" in outcome)
          this.recovered = { steps: this.steps, value: outcome.value };
        return outcome;
      } finally {
        [this.isRunning, this.isMuted] = [false, true];
      }
    };
    this.methods["run"] = function (...args) {
      return around(this, args);
    };
    this.wrap("skipGap", (_, skip) => this.muted(skip));
  }

  private watchBacktracking(): void {
    this.wrap("resume", (_, run) => this.muted(run));
    this.wrap("reset", (parser, run) => {
      const { end } = parser;
      run();
      if (end > parser.end && this.depth !== this.lookaheadDepth)
        this.note("backtrack", "", parser.pos).end = end;
    });
    this.wrap("lookahead", (parser, run) => {
      const outer = this.lookaheadDepth;
      this.lookaheadDepth = this.depth + 1;
      try {
        return this.descend(this.note("lookahead", "", parser.pos), parser, run, "false");
      } finally {
        this.lookaheadDepth = outer;
      }
    });
  }

  /** A result is a remembered one if its rule did not run. */
  private watchMemory(): void {
    this.wrap("remember", (parser, run, [method, , growing]) => {
      const { name = "", failure = "none" } = this.rules.get(growing ?? method) ?? {};
      const [count, start] = [this.steps.length, parser.pos];
      let step: Pick<Step, "end" | "outcome"> = { end: start, outcome: "failed" };
      try {
        const value = run();
        if (!isFailure(value, failure)) step = { end: parser.end, outcome: "matched" };
        return value;
      } finally {
        if (this.steps.length === count)
          Object.assign(this.note("rule", name, start), step, { isRemembered: true });
      }
    });
    this.wrap("rememberScan", (_, run, [method, pos]) => {
      const count = this.steps.length;
      const end = run();
      if (this.steps.length > count) return end;
      const step = this.note("rule", this.rules.get(method)?.name ?? "", pos as number);
      step.isRemembered = true;
      return this.scan(step, () => end);
    });
  }

  private watchRecovery(): void {
    this.wrap("recover", (_, run) => {
      const count = this.steps.length;
      const value = run() as { type?: unknown; start: number; end: number } | null | undefined;
      const ranNoRule = this.steps.slice(count, count + 1).every(({ kind }) => kind === "repair");
      if (ranNoRule && value?.type === "Error") this.note("skip", "", value.start).end = value.end;
      return value;
    });
    this.wrap("seekEdited", (parser, run) => {
      run();
      const passed = parser.recovery?.edits.slice(this.notedEdits, parser.editCount) ?? [];
      for (const { start, end, text } of passed) this.note("repair", text, start).end = end;
      this.notedEdits += passed.length;
    });
  }

  private descend(step: Step, parser: Parser, run: () => unknown, failure: FailureValue): unknown {
    this.depth++;
    try {
      const value = run();
      if (!isFailure(value, failure)) step.outcome = "matched";
      return value;
    } finally {
      this.depth--;
      step.end = step.outcome === "matched" ? parser.end : parser.pos;
    }
  }

  private scan(step: Step, run: () => unknown): number {
    const end = this.muted(run) as number;
    if (end >= 0) Object.assign(step, { end, outcome: "matched" });
    return end;
  }

  private note(kind: Step["kind"], name: string, start: number): Step {
    const { depth } = this;
    const step: Step = {
      kind,
      depth,
      name,
      start,
      end: start,
      outcome: "failed",
      isRemembered: false,
    };
    this.steps.push(step);
    return step;
  }

  private muted(run: () => unknown): unknown {
    const { isMuted } = this;
    this.isMuted = true;
    try {
      return run();
    } finally {
      this.isMuted = isMuted;
    }
  }

  /** A module holds only the methods that its grammar needs, so a missing one is passed over. */
  private wrap(name: string, around: Around): void {
    const method = this.methods[name];
    if (!method) return;
    const isMuted = (): boolean => this.isMuted;
    this.methods[name] = function (...args) {
      if (isMuted()) return method.apply(this, args);
      return around(this, () => method.apply(this, args), args);
    };
  }
}

function isFailure(value: unknown, failure: FailureValue): boolean {
  if (failure === "FAILED") return typeof value === "symbol" && value.description === "failed";
  return failure !== "none" && value === (failure === "false" ? false : undefined);
}
