// Carries a Peggy grammar's JavaScript over, with the helpers that it calls.

import { inverseOf, reachable } from "../../analysis/terms/graph.js";
import { applyEdits, type Edit } from "../../grammar/edits.js";
import { factsOf } from "../../analysis/code/user-code.js";
import { GLOBAL_VALUES } from "../../checks/declarations.js";
import { API_NAMES } from "../../emit/names/reserved.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import { placeWithin } from "../../grammar/source.js";
import { Names } from "../names.js";
import { HELPERS, type HelperName } from "./helpers.js";
import { callsWithTypeArguments, renamingEdits } from "./javascript.js";
import { isAllPure } from "./purity.js";
import type { Scopes, Script } from "./scopes.js";
import type * as tree from "./syntax.js";
import { blocksOf, partsIn, type Part } from "./tree.js";
import type { Usage } from "./usage.js";

const RAISING = ["error", "expected"];
const POSITIONAL = ["text", "location", "offset", "range", ...RAISING];
/** The generator's own helpers, which those that are added here call. */
const BUILT_IN = ["text", "location", "error"];
const PER_PARSE = [...POSITIONAL, "input", "options"];
/** Statements that the generator would take for a mistaken object. */
const LIKE_OBJECT = /^\s*[\w$]+\s*[,:]/;

export class Scripts {
  /** Labels and variables. */
  readonly names: Names;
  private readonly scopes: Scopes;
  private readonly diagnostics: Diagnostics;
  private readonly initializer: Script | null;
  private readonly shared: Script | null;
  private readonly declared: Set<string>;
  private readonly isPure: boolean;
  private readonly helpers = new Set<HelperName>();
  private readonly raisingLookaheads: Set<Part>;

  constructor(grammar: tree.Grammar, scopes: Scopes, usage: Usage, diagnostics: Diagnostics) {
    this.scopes = scopes;
    this.diagnostics = diagnostics;
    this.initializer = grammar.initializer && scopes.script(grammar.initializer);
    this.shared = grammar.shared && scopes.script(grammar.shared);
    this.declared = new Set(declaredBy(this.initializer));
    const scripts = [...scopes.scripts.values()];
    const variables = scripts.flatMap(({ code, free, isInitializer }) => [
      ...free,
      ...factsOf(code, isInitializer).bound,
    ]);
    // A label called `undefined` would hide the value of a lookahead.
    this.names = new Names([...scopes.labelNames, ...variables], "undefined");
    this.isPure = isAllPure(scripts) || isAllPure(scripts.filter((own) => own !== this.shared));
    this.raisingLookaheads = this.findRaisingLookaheads(grammar.rules, usage);
    for (const script of scripts) this.check(script);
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

  /** Whether code must run exactly when Peggy would run it, though nothing else asks for %setup. */
  needsEmptySetup(): boolean {
    return !this.initializer && this.helpers.size === 0 && !this.isPure;
  }

  /** Pure functions need not be made anew for each parse, and without %setup a parser is faster. */
  initializerDirective(): "%code" | "%setup" {
    const clashes = [...this.declared].some(
      (name) => isTakenInModule(name) || PER_PARSE.includes(name),
    );
    return this.isPure && !this.shared && !clashes ? "%code" : "%setup";
  }

  raisesWithin(lookahead: Part): boolean {
    return this.raisingLookaheads.has(lookahead);
  }

  asksForPosition(block: tree.Block): boolean {
    return this.mayCall(this.scopes.script(block), POSITIONAL);
  }

  /** The name to call a helper by; the grammar will define it. */
  helper(name: HelperName): string {
    this.helpers.add(name);
    if (name === "raiseAgain") this.helpers.add("raise");
    return this.names.fresh(name);
  }

  /** The code in its braces. */
  convert(block: tree.Block | tree.SharedBlock): string {
    const script = this.scopes.script(block);
    const { code, isInitializer } = script;
    const edits = renamingEdits(code.text, this.newNamesIn(script));
    const text = applyEdits(code.text, [...edits, ...this.helperEdits(script)]);
    if (isInitializer) return `{${closable(text)}}`;
    const opening = LIKE_OBJECT.test(text) ? " ;" : "";
    if (!factsOf(code).isExpression) return `{${opening}${closable(text)}}`;
    // To Peggy a lone expression is a statement, which gives no value.
    const expression = text.trimEnd();
    return `{${opening}${closable(expression)};${text.slice(expression.length)}}`;
  }

  /** A %setup block with the helpers that the converted code calls, if it calls any. */
  helperBlock(): string | null {
    if (this.helpers.size === 0) return null;
    const name = (wanted: string): string =>
      wanted === "error" ? this.errorName() : this.names.fresh(wanted);
    if (this.helpers.has("expected")) this.errorName();
    const used = (Object.keys(HELPERS) as HelperName[]).filter((helper) =>
      this.helpers.has(helper),
    );
    const source = used.map((helper) => HELPERS[helper](name)).join("\n");
    return `%setup {${source.replace(/\n(?=.)/g, "\n  ")}\n}`;
  }

  /** The labels and variables of a script that cannot keep their names. */
  private newNamesIn(script: Script): Map<string, string> {
    const { free, labels } = script;
    const sees = (name: string, owner: Script | null): boolean =>
      script === owner || (script !== this.shared && free.has(name));
    const isHidden = (name: string): boolean => this.declared.has(name) || PER_PARSE.includes(name);
    const clashing = [
      ...BUILT_IN.filter((name) => this.declared.has(name) && sees(name, this.initializer)),
      ...declaredBy(this.shared).filter(
        (name) =>
          (isTakenInModule(name) || PER_PARSE.includes(name)) &&
          (script === this.shared || (free.has(name) && !isHidden(name))),
      ),
    ];
    const misspelt = [...labels].filter((label) => this.names.spelling(label) !== label);
    return new Map([...clashing, ...misspelt].map((name) => [name, this.names.fresh(name)]));
  }

  private helperEdits(script: Script): Edit[] {
    const { code, free, isInitializer } = script;
    if (script === this.shared) return [];
    return factsOf(code, isInitializer).uses.flatMap(({ name, start, isShorthand }) => {
      if (!free.has(name) || this.declared.has(name)) return [];
      if (name === "offset" || name === "range" || name === "expected") this.helpers.add(name);
      if (name !== "location" && name !== "error") return [];
      const ours = name === "location" ? this.helper("peggyLocation") : this.errorName();
      const text = isShorthand && ours !== name ? `${name}: ${ours}` : ours;
      return [{ start, end: start + name.length, text }];
    });
  }

  private errorName(): string {
    return this.raisingLookaheads.size > 0 ? this.helper("raise") : "error";
  }

  /** Directly, or through something that the initializer declares. */
  private mayCall({ free }: Script, helpers: string[]): boolean {
    if (helpers.some((name) => free.has(name) && !this.declared.has(name))) return true;
    const isInInitializer = helpers.some((name) => this.initializer?.free.has(name));
    return isInInitializer && [...free].some((name) => this.declared.has(name));
  }

  private findRaisingLookaheads(rules: tree.Rule[], usage: Usage): Set<Part> {
    const raises = (part: Part): boolean =>
      partsIn(part)
        .flatMap(blocksOf)
        .some((block) => this.mayCall(this.scopes.script(block), RAISING));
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

  private check({ code, free, isInitializer }: Script): void {
    const { syntaxError, uses } = factsOf(code, isInitializer);
    if (syntaxError) {
      const at = placeWithin(code.at, syntaxError.start, syntaxError.length);
      this.diagnostics.error(
        at,
        syntaxError.message.replace(/\.$/, ""),
        "the braces must hold valid JavaScript",
      );
      return;
    }
    for (const start of callsWithTypeArguments(code.text))
      this.diagnostics.warn(
        placeWithin(code.at, start, 1),
        "After conversion this is a call with type arguments, not a comparison",
        "if it compares, put the first comparison in parentheses",
      );
    for (const { name, start, hasOwnThis } of uses) {
      if (!free.has(name)) continue;
      const at = placeWithin(code.at, start, name.length);
      if (name.startsWith("peg$"))
        this.diagnostics.error(
          at,
          `"${name}" belongs to the inside of Peggy's parsers, and cannot be converted`,
          "use text(), location(), offset() or input",
        );
      else if (name === "arguments" && !hasOwnThis)
        this.diagnostics.error(
          at,
          `Reading labels through "arguments" cannot be converted`,
          "use their names",
        );
      else if (name === "eval")
        this.diagnostics.warn(
          at,
          "After conversion, eval sees no labels, helpers or variables of the initializer",
        );
    }
    if (code === this.initializer?.code)
      for (const name of ["input", "options"]) this.refuseHiding(name);
  }

  private refuseHiding(name: string): void {
    if (!this.initializer) return;
    const { code } = this.initializer;
    const declaration = factsOf(code, true).declarations.find((own) => own.name === name);
    if (!declaration) return;
    this.diagnostics.error(
      placeWithin(code.at, declaration.start, name.length),
      `This hides the parser's own "${name}", which cannot be converted`,
      "choose another name",
    );
  }
}

function declaredBy(initializer: Script | null): string[] {
  return initializer ? factsOf(initializer.code, true).declarations.map(({ name }) => name) : [];
}

function isTakenInModule(name: string): boolean {
  return API_NAMES.has(name) || GLOBAL_VALUES.has(name);
}

/** Ends a last line that may hold a comment, so that something can follow it. */
function closable(text: string): string {
  return text.includes("//", text.lastIndexOf("\n") + 1) ? `${text}\n` : text;
}
