// Carries a Peggy grammar's JavaScript over, with the helpers that it calls.

import { cycles, inverseOf, reachable } from "../../analysis/terms/graph.js";
import { applyEdits, type Edit } from "../../grammar/edits.js";
import { factsOf } from "../../analysis/code/user-code.js";
import { GLOBAL_VALUES } from "../../checks/declarations.js";
import { API_NAMES } from "../../emit/names/reserved.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import { Names } from "../names.js";
import { declaredBy, HelperCalls, PER_PARSE, POSITIONAL, RAISING } from "./calls.js";
import { judgeEffects } from "./effects.js";
import { HELPERS, type HelperName, type Words } from "./helpers.js";
import { asRestartable, renamingEdits } from "./javascript.js";
import { checkInitializer, checkScript, POSITIONS } from "./script-checks.js";
import type { Scopes, Script } from "./scopes.js";
import type * as tree from "./syntax.js";
import { blocksOf, partsIn, type Part } from "./tree.js";
import type { Usage } from "./usage.js";

/** The generator's own helpers, which those that are added here call. */
const BUILT_IN = ["text", "location", "error"];
/** What `enterAction` is given, and no label or variable may hide. */
const ENTERED = ["location", "input", "options", "error"];
/** Statements that the generator would take for a mistaken object. */
const LIKE_OBJECT = /^\s*[\w$]+\s*[,:]/;

export class Scripts {
  /** Labels and variables. */
  readonly names: Names;
  /** Code must run exactly when Peggy would run it, so nothing can be remembered. */
  readonly usesSetup: boolean;
  /** The initializer is at the top level of the module, and must be run again for each parse. */
  private readonly restarts: boolean;
  private readonly calls: HelperCalls;
  private readonly scopes: Scopes;
  private readonly initializer: Script | null;
  private readonly shared: Script | null;
  private readonly helpers = new Set<HelperName>();
  private readonly raisingLookaheads: Set<Part>;

  constructor(
    grammar: tree.Grammar,
    scopes: Scopes,
    usage: Usage,
    diagnostics: Diagnostics,
    mayRemember: boolean,
  ) {
    this.scopes = scopes;
    this.initializer = grammar.initializer && scopes.script(grammar.initializer);
    this.shared = grammar.shared && scopes.script(grammar.shared);
    const scripts = [...scopes.scripts.values()];
    for (const script of scripts) checkScript(script, diagnostics);
    if (this.initializer) checkInitializer(this.initializer, diagnostics);
    this.calls = new HelperCalls(scripts, this.initializer);
    const { rules } = grammar;
    this.raisingLookaheads = this.findRaisingLookaheads(rules, usage);
    const isRecursive = cycles(rules, ({ body }) => usage.calledIn(body)).size > 0;
    const raisesInLookahead = this.raisingLookaheads.size > 0;
    const { isPure, usesSetup } = judgeEffects(
      { rules, scripts, raisesInLookahead, isRecursive, mayRemember },
      diagnostics,
    );
    this.usesSetup = usesSetup;
    this.restarts = !usesSetup && !isPure && this.initializer !== null;

    const variables = scripts.flatMap(({ code, free, isInitializer }) => [
      ...free,
      ...factsOf(code, isInitializer).bound,
    ]);
    const enters = scripts.some((script) => this.enters(script));
    // A label called `undefined` would hide the value of a lookahead.
    this.names = new Names(
      [...scopes.labelNames, ...variables],
      ["undefined", ...(enters ? ENTERED : [])],
    );
  }

  hasCode(): boolean {
    return this.scopes.scripts.size + this.helpers.size > 0;
  }

  usesRequire(): boolean {
    const scripts = [...this.scopes.scripts.values()];
    const declares = ({ code, isInitializer }: Script): boolean =>
      isInitializer && factsOf(code, true).bound.has("require");
    return scripts.some(({ free }) => free.has("require")) && !scripts.some(declares);
  }

  /** Whether nothing else makes a %setup for a grammar that needs one. */
  needsEmptySetup(): boolean {
    return this.usesSetup && !this.initializer && this.helpers.size === 0;
  }

  initializerText(block: tree.Block): string {
    if (!this.restarts) return `${this.usesSetup ? "%setup" : "%code"} ${this.convert(block)}`;
    const name = this.names.fresh("startParse");
    const start = "{ offset: 0, line: 1, column: 1 }";
    const entry = this.readsPlace(this.scopes.script(block))
      ? `\n    ${this.helper("enterAction")}({ start: ${start}, end: ${start} }, input, options);`
      : "";
    const code = asRestartable(
      this.convert(block).slice(1, -1),
      `function ${name}(input, options) {${entry}`,
    );
    return `%code {${code}}\n\n// The state is never read. It is made once for each parse, which starts the variables anew.\n%state { ${name}(input, options) }`;
  }

  raisesWithin(lookahead: Part): boolean {
    return this.raisingLookaheads.has(lookahead);
  }

  asksForPosition(block: tree.Block): boolean {
    const script = this.scopes.script(block);
    return this.enters(script) || this.calls.mayCall(script, POSITIONAL);
  }

  /** The name to call a helper by; the grammar will define it. */
  helper(name: HelperName): string {
    this.helpers.add(name);
    if (name === "raiseAgain") this.helpers.add("raise");
    return this.nameOf(name);
  }

  /** The code in its braces. */
  convert(block: tree.Block | tree.SharedBlock): string {
    const script = this.scopes.script(block);
    const { code, isInitializer } = script;
    const edits = renamingEdits(code.text, this.newNamesIn(script));
    const body = applyEdits(code.text, [...edits, ...this.helperEdits(script)]);
    const entry = this.enters(script)
      ? `${this.helper("enterAction")}(location(), input, options, error);`
      : "";
    const text = entry ? body.replace(/^\s*/, (space) => `${space}${entry}${space || " "}`) : body;
    if (isInitializer) return `{${closable(text)}}`;
    const opening = LIKE_OBJECT.test(text) ? " ;" : "";
    if (!factsOf(code).isExpression) return `{${opening}${closable(text)}}`;
    // To Peggy a lone expression is a statement, which gives no value.
    const expression = text.trimEnd();
    return `{${opening}${closable(expression)};${text.slice(expression.length)}}`;
  }

  /** A block with the helpers that the converted code calls, if it calls any. */
  helperBlock(): string | null {
    if (this.helpers.size === 0) return null;
    const isDirect = this.usesSetup && !this.calls.leaks;
    if (!isDirect) this.helpers.add("enterAction");
    const inAction = (field: string): string => `${this.nameOf("action")}.${field}`;
    const needsBoth = this.helpers.has("expected");
    const words: Words = {
      name: (wanted) => this.nameOf(wanted),
      place: isDirect ? "location()" : inAction("place"),
      text: isDirect || !needsBoth ? "text()" : `${this.helper("peggyText")}()`,
      error: needsBoth ? this.errorName(!isDirect) : "error",
      input: this.usesSetup ? "input" : inAction("input"),
      options: this.usesSetup ? "options" : inAction("options"),
    };
    const used = (Object.keys(HELPERS) as HelperName[]).filter((helper) =>
      this.helpers.has(helper),
    );
    const source = used.map((helper) => HELPERS[helper](words)).join("\n");
    return `${this.usesSetup ? "%setup" : "%code"} {${source.replace(/\n(?=.)/g, "\n  ")}\n}`;
  }

  /** Peggy's own helpers keep their names, unless the initializer has taken them. */
  private nameOf(wanted: string): string {
    const isKept =
      PER_PARSE.includes(wanted) &&
      !this.calls.declared.has(wanted) &&
      !declaredBy(this.shared).includes(wanted);
    return isKept
      ? wanted
      : this.names.fresh(PER_PARSE.includes(wanted) ? `peggy_${wanted}` : wanted);
  }

  private readsPlace(script: Script): boolean {
    return this.calls.usesOf(script, PER_PARSE).length > 0;
  }

  /** Whether the code begins by telling the helpers where it is. */
  private enters(script: Script): boolean {
    if (script === this.shared || (script.isInitializer && !this.usesSetup)) return false;
    if (this.calls.leaks) return true;
    if (this.usesSetup) return false;
    const callsInitializer = [...script.free].some((name) => this.calls.declared.has(name));
    if (callsInitializer && this.initializer && this.readsPlace(this.initializer)) return true;
    return this.calls
      .usesOf(script, POSITIONAL)
      .some(({ name }) => name !== "text" && name !== "error");
  }

  /** The labels and variables of a script that cannot keep their names. */
  private newNamesIn(script: Script): Map<string, string> {
    const { free, labels } = script;
    const sees = (name: string, owner: Script | null): boolean =>
      script === owner || (script !== this.shared && free.has(name));
    const isHidden = (name: string): boolean =>
      this.calls.declared.has(name) || PER_PARSE.includes(name);
    const isTaken = (name: string): boolean =>
      isTakenInModule(name) || PER_PARSE.includes(name) || (name === "state" && this.restarts);
    const sharedNames = declaredBy(this.shared);
    const moved = this.usesSetup
      ? BUILT_IN.filter((name) => this.calls.declared.has(name))
      : [...this.calls.declared].filter(
          (name) => isTaken(name) || name === "state" || sharedNames.includes(name),
        );
    const shared = sharedNames.filter(
      (name) => isTaken(name) && (script === this.shared || (free.has(name) && !isHidden(name))),
    );
    const locals =
      script.isInitializer || !this.enters(script) ? [] : factsOf(script.code).declarations;
    const hiding = locals.map(({ name }) => name).filter((name) => ENTERED.includes(name));
    const misspelt = [...labels].filter((label) => this.names.spelling(label) !== label);
    return new Map([
      ...[...shared, ...hiding, ...misspelt].map((name): [string, string] => [
        name,
        this.names.fresh(name),
      ]),
      ...moved
        .filter((name) => sees(name, this.initializer))
        .map((name): [string, string] => [
          name,
          this.names.fresh(sharedNames.includes(name) ? `${name}_own` : name),
        ]),
    ]);
  }

  private helperEdits(script: Script): Edit[] {
    const isInModule = script.isInitializer && !this.usesSetup;
    const isRouted =
      isInModule ||
      (this.calls.leaks && (script.isInitializer || this.calls.letsHelperOut(script)));
    const replacement = (name: string): string => {
      if (name === "offset" || name === "range" || name === "expected") return this.helper(name);
      if (name === "location") return this.helper("peggyLocation");
      if (name === "error") return this.errorName(isRouted);
      if (name === "text") return isRouted ? this.helper("peggyText") : name;
      if (POSITIONS.includes(name))
        return `${this.helper(name === "peg$currPos" ? "endOffset" : "offset")}()`;
      if (isInModule) this.helpers.add("enterAction");
      return isInModule ? `${this.nameOf("action")}.${name}` : name;
    };
    return this.calls.usesOf(script, PER_PARSE).flatMap(({ name, start, isShorthand }) => {
      const ours = replacement(name);
      const text = isShorthand ? `${name}: ${ours}` : ours;
      return ours === name ? [] : [{ start, end: start + name.length, text }];
    });
  }

  private errorName(isRouted: boolean): string {
    if (this.raisingLookaheads.size > 0) return this.helper("raise");
    return isRouted ? this.helper("peggyError") : "error";
  }

  private findRaisingLookaheads(rules: tree.Rule[], usage: Usage): Set<Part> {
    const raises = (part: Part): boolean =>
      partsIn(part)
        .flatMap(blocksOf)
        .some((block) => this.calls.mayCall(this.scopes.script(block), RAISING));
    const raising = reachable(
      rules.filter(({ body }) => raises(body)),
      inverseOf(rules, ({ body }) => usage.calledIn(body)),
    );
    const lookaheads = rules
      .flatMap(({ body }) => partsIn(body))
      .filter((part) => part.type === "Prefix" && part.op !== "$");
    return new Set(
      lookaheads.filter(
        (part) => raises(part) || usage.calledIn(part).some((rule) => raising.has(rule)),
      ),
    );
  }
}

function isTakenInModule(name: string): boolean {
  return API_NAMES.has(name) || GLOBAL_VALUES.has(name);
}

/** Ends a last line that may hold a comment, so that something can follow it. */
function closable(text: string): string {
  return text.includes("//", text.lastIndexOf("\n") + 1) ? `${text}\n` : text;
}
