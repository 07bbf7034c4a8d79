// Carries a Peggy grammar's JavaScript over, with the helpers that it calls.

import { reachable } from "../../analysis/graph.js";
import { factsOf } from "../../analysis/user-code.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import type { Place } from "../../grammar/source.js";
import { Names } from "../names.js";
import { HELPERS, type HelperName } from "./helpers.js";
import { isPure } from "./purity.js";
import type { Scopes, Script } from "./scopes.js";
import type * as tree from "./syntax.js";
import { blocksOf, partsIn, type Part } from "./tree.js";
import type { Usage } from "./usage.js";

const RAISING = ["error", "expected"];
const POSITIONAL = ["text", "location", "offset", "range", ...RAISING];
/** Statements that the generator would take for a mistaken object. */
const LIKE_OBJECT = /^\s*[\w$]+\s*[,:]/;

export class Scripts {
  /** Labels and variables. */
  readonly names: Names;
  private readonly scopes: Scopes;
  private readonly diagnostics: Diagnostics;
  private readonly initializer: Script | null;
  private readonly declared: Set<string>;
  private readonly helpers = new Set<HelperName>();
  private readonly raisingLookaheads: Set<Part>;

  constructor(grammar: tree.Grammar, scopes: Scopes, usage: Usage, diagnostics: Diagnostics) {
    this.scopes = scopes;
    this.diagnostics = diagnostics;
    this.initializer = grammar.initializer && scopes.script(grammar.initializer);
    const declarations = this.initializer ? factsOf(this.initializer.code, true).declarations : [];
    this.declared = new Set(declarations.map(({ name }) => name));
    const scripts = [...scopes.scripts.values()];
    this.names = new Names([
      ...scopes.labelNames,
      ...scripts.flatMap(({ code, free, isInitializer }) => [
        ...free,
        ...factsOf(code, isInitializer).bound,
      ]),
    ]);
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
    if (this.initializer || this.helpers.size > 0) return false;
    return [...this.scopes.scripts.values()].some(
      (script) => !script.isInitializer && !isPure(script),
    );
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
    const { code, isInitializer, labels } = script;
    const text = block.type === "SharedBlock" ? code.text : this.withHelpers(script);
    if (isInitializer) return `{${closable(text)}}`;
    const renamed = [...labels].filter((label) => this.names.spelling(label) !== label);
    const aliases = renamed
      .map((label) => ` var ${label} = ${this.names.spelling(label)};`)
      .join("");
    const opening = aliases || (LIKE_OBJECT.test(text) ? " ;" : "");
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
    for (const needed of used.flatMap((helper) => HELPERS[helper].needs)) this.refuseHiding(needed);
    const source = used.map((helper) => HELPERS[helper].source(name)).join("\n");
    return `%setup {${source.replace(/\n(?=.)/g, "\n  ")}\n}`;
  }

  private withHelpers({ code, free, isInitializer }: Script): string {
    let text = "";
    let copied = 0;
    for (const { name, start, isShorthand } of factsOf(code, isInitializer).uses) {
      if (!free.has(name) || this.declared.has(name)) continue;
      if (name === "offset" || name === "range" || name === "expected") this.helpers.add(name);
      const ours =
        name === "location"
          ? this.helper("peggyLocation")
          : name === "error"
            ? this.errorName()
            : name;
      if (ours === name) continue;
      text += code.text.slice(copied, start) + (isShorthand ? `${name}: ` : "") + ours;
      copied = start + name.length;
    }
    return text + code.text.slice(copied);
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
    const callers = new Map(rules.map((rule) => [rule, [] as tree.Rule[]]));
    for (const rule of rules)
      for (const callee of usage.calledIn(rule.body)) callers.get(callee)?.push(rule);
    const raising = reachable(
      rules.filter(({ body }) => raises(body)),
      (rule) => callers.get(rule) ?? [],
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
      const at = within(code.at, syntaxError.start, syntaxError.length);
      this.diagnostics.error(
        at,
        syntaxError.message.replace(/\.$/, ""),
        "the braces must hold valid JavaScript",
      );
      return;
    }
    for (const { name, start, hasOwnThis } of uses) {
      if (!free.has(name)) continue;
      const at = within(code.at, start, name.length);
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
      within(code.at, declaration.start, name.length),
      `This hides the parser's own "${name}", which cannot be converted`,
      "choose another name",
    );
  }
}

function within(at: Place, offset: number, length: number): Place {
  return { ...at, start: at.start + offset, end: at.start + offset + length };
}

/** Ends a last line that may hold a comment, so that something can follow it. */
function closable(text: string): string {
  return text.includes("//", text.lastIndexOf("\n") + 1) ? `${text}\n` : text;
}
