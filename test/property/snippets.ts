// User code for random grammars. All of it is both JavaScript and well-typed TypeScript.
import type { Dice } from "./dice.js";

export const LABELS = ["x", "y", "z"];

// The list of keys fixes their order, which the language leaves open.
export const SHOW = `function show(value = Object()) { return JSON.stringify(value, ["type", "start", "end", "x", "y", "z", "op"]).replace(/[^\\w,]/g, ""); }`;
export const SETUP = `let runs = 0; function note(tag = "") { options.log?.push(tag + ":" + text()); return ++runs; }`;
export const OPTIONS = "{ log?: string[] }";

export interface CodeFlavour {
  setup: boolean;
  state: boolean;
  errors: boolean;
  /** Whether a value may hold a label's own value, which a recursive rule's type cannot. */
  nests: boolean;
}

export class Snippets {
  private readonly dice: Dice;
  private readonly flavour: CodeFlavour;
  private notes = 0;

  constructor(dice: Dice, flavour: CodeFlavour) {
    this.dice = dice;
    this.flavour = flavour;
  }

  value(labels: string[]): string {
    const { dice, flavour } = this;
    const seen = labels.length > 0 ? 1 : 0;
    return dice.weighted(
      [2, () => "text()"],
      [1, () => "location()"],
      [0.5, () => "input.length - location().end.offset"],
      [0.5, () => dice.pick(["null", "false", '""', "undefined"])],
      [3 * seen, () => `show([${labels.join(", ")}])`],
      [flavour.nests ? 4 * seen : 0, () => `[${labels.join(", ")}, text()]`],
      [flavour.nests ? seen : 0, () => dice.pick(labels)],
      [flavour.state ? 5 : 0, () => "state * 10"],
      [flavour.setup ? 12 : 0, () => this.note()],
    );
  }

  action(labels: string[]): string {
    const value = this.value(labels);
    const place = "{ start: location().end.offset, end: input.length }";
    const errors = this.flavour.errors ? 1 : 0;
    return this.dice.weighted(
      [5, () => value],
      [1, () => `const result = ${value}; return result;`],
      [errors, () => `if (text().length % 3 === 2) error("odd length"); return ${value};`],
      [errors, () => `text().includes("a") ? error("no a", ${place}) : ${value}`],
    );
  }

  condition(labels: string[]): string {
    const { dice, flavour } = this;
    return dice.weighted(
      [2, () => `text().length ${dice.pick(["< 2", "> 0", "% 2 === 0"])}`],
      [1, () => "input.length % 3 > 0"],
      [1, () => "location().end.offset % 3 > 0"],
      [labels.length > 0 ? 4 : 0, () => `show(${dice.pick(labels)}).length % 3 > 0`],
      [flavour.errors ? 0.5 : 0, () => 'text().length < 2 || error("too long")'],
      [flavour.state ? 6 : 0, () => dice.pick(["state < 2", "state % 2 === 0", "state > 0"])],
      [flavour.setup ? 8 : 0, () => `${this.note()} % 4 > 0`],
    );
  }

  update(): string {
    const logged = this.flavour.setup ? [`state + ${this.note()}`] : [];
    return this.dice.pick(["state + 1", "(state + 1) % 3", "text().length", ...logged]);
  }

  private note(): string {
    return `note("n${++this.notes}")`;
  }
}
