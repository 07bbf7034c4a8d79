// Records what a generated parser does by wrapping its class's methods, so that the code that is
// traced is the code that users get.

import type { Rule } from "../analysis/terms/ir.js";
import { pascalCase } from "../analysis/terms/words.js";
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
  edits?: number;
  replay?: { edits: { start: number; end: number; text: string; set?: unknown }[] };
  /** A recovery's parses that begin elsewhere than at 0 only try something out. */
  from?: number;
  hasFailed?(): boolean;
}

type Method = (this: Parser, ...args: unknown[]) => unknown;
type Methods = Record<string, Method | undefined>;
type Around = (parser: Parser, run: () => unknown, args: unknown[]) => unknown;

const EXPORTED_CLASSES = "traced parser classes";

/** What `loadParser` must append for a Tracer. */
export function exposeParserClass({ names, analysis }: Compiled): string {
  const classes = ["Parser", ...(analysis.recovery.sites.size > 0 ? ["TolerantParser"] : [])];
  const list = classes.map((name) => names.support(name)).join(", ");
  return `const tracedClasses$ = [${list}];\nexport { tracedClasses$ as "${EXPORTED_CLASSES}" };`;
}

export class Tracer {
  private readonly methods: Methods;
  private first: Step[] | null = null;
  private recovered: { steps: Step[]; value: unknown } | null = null;
  private steps: Step[] = [];
  /** The rules and lookaheads that have begun and not ended. */
  private readonly open: Step[] = [];
  /** Inside tokens and gaps, and between parses, nothing is recorded. */
  private isMuted = true;
  private isRunning = false;
  /** Where the parser stood when it last failed, and where its last token had ended. */
  private failed = { pos: 0, end: 0 };
  private notedEdits = 0;
  /** A rule calls its own method again to fill its memory or change what it skips: that is one step. */
  private reentered: Step | undefined;

  constructor({ module, compiled }: LoadedParser) {
    const [parser, tolerant] = module[EXPORTED_CLASSES] as { prototype: Methods }[];
    this.methods = parser?.prototype ?? {};
    const { analysis, names } = compiled;
    for (const rule of analysis.used) this.watchRule(rule, rule.display, names.methodOf(rule));
    // One method serves for the uses of a rule with parameters.
    const generic = analysis.used.filter(
      ({ definition, isToken }) => !isToken && definition.parameters.length > 0,
    );
    for (const [name, rule] of new Map(generic.map((own) => [own.definition.name.text, own])))
      this.watchRule(rule, name, `parse${pascalCase(name)}`);
    this.watchRuns();
    this.watchBacktracking();
    this.watchMemory();
    if (tolerant) this.watchRecovery(tolerant.prototype);
  }

  /** What has happened since the last call; `value` is what the parse gave. */
  take(value: unknown): Trace {
    const { first, recovered } = this;
    this.first = this.recovered = null;
    const isFinal = recovered !== null && Object.is(recovered.value, value);
    return { first: first ?? [], recovered: isFinal ? recovered.steps : null };
  }

  private watchRule(rule: Rule, name: string, method: string): void {
    this.wrap(method, (parser, run, [pos]) => {
      // After a failure, the rest of an attempt only runs to its end.
      if (parser.hasFailed?.()) return this.muted(run);
      if (rule.isToken) return this.scan(this.note("rule", name, pos as number), run);
      const isSameCall = this.reentered?.name === name && this.reentered === this.steps.at(-1);
      this.reentered = undefined;
      return isSameCall ? run() : this.descend(this.note("rule", name, parser.pos), parser, run);
    });
  }

  private watchRuns(): void {
    const { run } = this.methods;
    const around = (parser: Parser, args: unknown[]): unknown => {
      // The grammar's own code may parse something else on the way.
      if (this.isRunning) return this.muted(() => run?.apply(parser, args));
      this.steps = [];
      this.first ??= this.steps;
      this.notedEdits = 0;
      [this.isRunning, this.isMuted] = [true, false];
      try {
        const outcome = run?.apply(parser, args) as object;
        if (parser.from === 0 && "value" in outcome)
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
    this.wrap("fail", (parser, run) => {
      if (!parser.hasFailed?.()) this.failed = { pos: parser.pos, end: parser.end };
      return run();
    });
    this.wrap("reset", (parser, run) => {
      const { end } = parser.hasFailed?.() ? this.failed : parser;
      run();
      if (end > parser.end && this.open.at(-1)?.kind !== "lookahead")
        this.note("backtrack", "", parser.pos).end = end;
    });
    this.wrap("lookahead", (parser, run) => {
      if (parser.hasFailed?.()) return run();
      const step = this.note("lookahead", "", parser.pos);
      const matches = this.descend(step, parser, run);
      step.outcome = matches ? "matched" : "failed";
      return matches;
    });
  }

  private watchMemory(): void {
    for (const name of ["parseAndKeep", "withSkipping"])
      this.wrap(name, (parser, run) => {
        const step = this.open.at(-1);
        this.reentered = step?.start === parser.pos ? step : undefined;
        return run();
      });
    this.wrap("resume", (parser, run) => {
      const step = this.open.at(-1);
      if (step && step === this.steps.at(-1) && !parser.replay) step.isRemembered = true;
      return this.muted(run);
    });
  }

  private watchRecovery(methods: Methods): void {
    const recover: Around = (_, run) => {
      const count = this.steps.length;
      const value = run() as { type?: unknown; start: number; end: number } | null | undefined;
      const ranNoRule = this.steps.slice(count, count + 1).every(({ kind }) => kind === "repair");
      if (ranNoRule && value?.type === "Error") this.note("skip", "", value.start).end = value.end;
      return value;
    };
    const seek: Around = (parser, run) => {
      run();
      const passed = parser.replay?.edits.slice(this.notedEdits, parser.edits) ?? [];
      for (const { start, end, text, set } of passed)
        if (!set) this.note("repair", text, start).end = end;
      this.notedEdits += passed.length;
    };
    this.wrap("recover", recover, methods);
    this.wrap("seek", seek, methods);
  }

  private descend(step: Step, parser: Parser, run: () => unknown): unknown {
    this.open.push(step);
    try {
      const value = run();
      if (!parser.hasFailed?.()) step.outcome = "matched";
      return value;
    } finally {
      this.open.pop();
      step.end =
        step.outcome === "matched" ? parser.end : (parser.hasFailed?.() ? this.failed : parser).pos;
    }
  }

  private scan(step: Step, run: () => unknown): number {
    const end = this.muted(run) as number;
    if (end >= 0) Object.assign(step, { end, outcome: "matched" });
    return end;
  }

  private note(kind: Step["kind"], name: string, start: number): Step {
    const step: Step = {
      kind,
      depth: this.open.length,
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
  private wrap(name: string, around: Around, methods = this.methods): void {
    const method = methods[name];
    if (!method) return;
    const isMuted = (): boolean => this.isMuted;
    methods[name] = function (...args) {
      if (isMuted()) return method.apply(this, args);
      return around(this, () => method.apply(this, args), args);
    };
  }
}
