// Which of a Peggy grammar's code can call which of Peggy's helpers.

import { functionsIn, mayOutlive, usesAsValue } from "./javascript.js";
import { declaresOnly } from "./purity.js";
import { factsAbout, type Script } from "./scopes.js";
import { POSITIONS } from "./script-checks.js";

export const RAISING = ["error", "expected"];
export const POSITIONAL = ["text", "location", "offset", "range", ...RAISING, ...POSITIONS];
export const PER_PARSE = [...POSITIONAL, "input", "options"];

export class HelperCalls {
  /** What the initializer declares. */
  readonly declared: Set<string>;
  /** A helper gets out of the code that names it, so that any code may call it. */
  readonly leaks: boolean;
  private readonly scripts: Script[];
  private readonly initializer: Script | null;

  constructor(scripts: Script[], initializer: Script | null) {
    this.scripts = scripts;
    this.initializer = initializer;
    this.declared = new Set(declaredBy(initializer));
    this.leaks = scripts.some((script) => this.letsHelperOut(script));
  }

  /** Where it names one of these helpers. */
  usesOf(script: Script, helpers: string[]): ReturnType<typeof factsAbout>["uses"] {
    if (!script.isPerParse) return [];
    return factsAbout(script).uses.filter(
      ({ name }) => helpers.includes(name) && script.free.has(name) && !this.declared.has(name),
    );
  }

  /** Directly, or through other code. */
  mayCall(script: Script, helpers: string[]): boolean {
    const names = (own: Script | null): boolean =>
      own !== null && this.usesOf(own, helpers).length > 0;
    if (names(script) || (this.leaks && this.scripts.some(names))) return true;
    return names(this.initializer) && [...script.free].some((name) => this.declared.has(name));
  }

  /** As `{ get = () => text(); }` does, and an action that returns `location` uncalled. */
  letsHelperOut(script: Script): boolean {
    const { text } = script.code;
    // A function of the initializer that reads the place is as good as a helper.
    const readsPlace = this.initializer && this.usesOf(this.initializer, POSITIONAL).length > 0;
    const functions = this.initializer && readsPlace ? functionsIn(this.initializer.code.text) : [];
    if (script === this.initializer)
      return (
        readsPlace === true &&
        (!declaresOnly(text) ||
          usesAsValue(text, [...POSITIONAL.filter((name) => script.free.has(name)), ...functions]))
      );
    const calls = factsAbout(script).uses.filter(
      ({ name }) => script.free.has(name) && functions.includes(name),
    );
    const uses = script.isPerParse ? [...this.usesOf(script, POSITIONAL), ...calls] : [];
    return mayOutlive(
      text,
      uses.map(({ start }) => start),
    );
  }
}

export function declaredBy(initializer: Script | null): string[] {
  return initializer ? factsAbout(initializer).declarations.map(({ name }) => name) : [];
}
