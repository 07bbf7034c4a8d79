// Seeded Peggy grammars that use all of its syntax, each with inputs made to fit it.

import peggy from "peggy";
import asts from "peggy/lib/compiler/asts.js";
import { withTimeLimit } from "../property/time-limit.js";
import { compareWithPeggy, outcome, Random } from "./support.js";

interface Piece {
  text: string;
  /** Text that it is likely to match. */
  sample: (depth: number) => string;
}

const CHARS = ["a", "b", "c", "A", "1", ",", "\n", "\r", "é", "😀", "\uD83D", "K", "\u212A"];
const RULES = [
  "start",
  "null",
  "class",
  "string",
  "STRING",
  "Error",
  "token",
  "text",
  "é$",
  "Object",
];
const LABELS = [
  "a",
  "b",
  "c",
  "type",
  "start",
  "end",
  "text",
  "input",
  "head",
  "count",
  "x$",
  "state",
];
const TERMINALS: [string, ...string[]][] = [
  ['"a"', "a"],
  ['"b"', "b"],
  ["'c'", "c"],
  ['"ab"', "ab"],
  ['","', ","],
  ['""', ""],
  ['"a"i', "a", "A"],
  ['"Éb"i', "éB"],
  ['"\\n"', "\n"],
  ["[ab]", "a", "b"],
  ["[a-c]i", "A", "c"],
  ["[^a]", "b", "😀", "\r"],
  ["[^a]u", "b", "😀"],
  ["[0-9]", "1", "2"],
  ["[\\p{L}]", "é", "a"],
  ["[😀-😎]", "😀"],
  ["[ké]i", "K", "É", "\u212A"],
  ["[k]iu", "K", "\u212A"],
  [".", ...CHARS],
  ["[^]", "a"],
  ["[^]u", "😀"],
  ["[\\x80-\\uFFFF]", "é", "😀"],
  ["[\\uD800-\\uDBFF]", "\uD83D"],
  ["[\\d-]", "d", "-"],
];

class GrammarMaker {
  readonly rules = new Map<string, Piece>();
  readonly names: string[];
  private readonly random: Random;
  private readonly style: "no code" | "pure" | "effects";
  private current = 0;

  constructor(random: Random) {
    this.random = random;
    this.style = random.pick(["no code", "pure", "effects", "effects"]);
    this.names = [...new Set(random.times(1, 6, () => random.pick(RULES)))];
  }

  text(): string {
    const { random } = this;
    const rules = this.names.map((name, index) => {
      this.current = index;
      this.rules.set(name, this.choice([], index === 0 ? 3 : 2));
      const description = random.pick(["", "", "", ' "thing"', ' ""']);
      return `${name}${description} = ${this.rules.get(name).text}${random.pick(["", ";", " // note"])}`;
    });
    const initializer = `{{ const twice = (v) => [v, v]; }}
{ let calls = 0; function note(v) { options.log.push([v, ++calls, text(), offset()]); return calls; } }`;
    return [...(this.style === "effects" ? [initializer] : []), ...rules].join(
      random.pick(["\n", "\r\n"]),
    );
  }

  private choice(visible: string[], depth: number): Piece {
    const parts = this.random.times(1, this.random.pick([1, 2, 3]), () =>
      this.sequence(visible, depth),
    );
    return {
      text: parts.map(({ text }) => text).join(this.random.pick([" / ", "\n  / ", " /* or */ / "])),
      sample: (level) => this.random.pick(parts).sample(level),
    };
  }

  private sequence(outer: string[], depth: number): Piece {
    const { random } = this;
    const visible = [...outer];
    const hasAction = this.style !== "no code" && random.chance(40);
    const parts = random.times(1, 3, () => {
      const { text, sample } = this.prefixed([...visible], depth);
      const label = random.pick(LABELS);
      const isLabelled = random.chance(45) && !visible.includes(label);
      if (isLabelled) visible.push(label);
      const pick = !hasAction && !/^\(*[&!]\{/.test(text) && random.chance(15) ? "@" : "";
      return { text: pick + (isLabelled ? `${label}:` : "") + text, sample };
    });
    return {
      text:
        parts.map(({ text }) => text).join(" ") + (hasAction ? ` {${this.action(visible)}}` : ""),
      sample: (level) => parts.map(({ sample }) => sample(level)).join(""),
    };
  }

  private action(visible: string[]): string {
    const all = `[${visible.join(", ")}]`;
    const one = visible.length > 0 ? this.random.pick(visible) : "unused";
    const pure = [
      ` return ${all}; `,
      ` return { ${visible.join(", ")} }; `,
      "",
      " 4 ",
      ` ${all} `,
      " return null; ",
      " return false ",
      ` var ${one} = [${one}]; return ${all}; `,
      visible.includes("text") ? " return text; " : " return text(); ",
      visible.length > 0 ? ` ${one} = [${one}, 1]; return ${all}; ` : " return; ",
    ];
    const effects = [
      ` note(JSON.stringify(${all})); return ${all}; `,
      " return note(0); ",
      " note(1) ",
      " return twice(calls++); ",
      " return [location(), range()]; ",
      ` if (note(2) % 5 === 0) ${this.random.pick(["error", "expected"])}("no"); return ${all}; `,
      visible.length > 0
        ? ` if (Array.isArray(${one})) ${one}.push(calls); return ${one}; `
        : " return offset(); ",
    ];
    return this.random.pick(this.style === "effects" && this.random.chance(60) ? effects : pure);
  }

  private prefixed(visible: string[], depth: number): Piece {
    const { random } = this;
    if (this.style !== "no code" && random.chance(8)) {
      const value =
        this.style === "effects" && random.chance(60)
          ? "note(3)"
          : `JSON.stringify([${visible.join(", ")}]).length`;
      const text = random.pick([`&{ return ${value} % 4; }`, `!{ return ${value} % 4 === 0; }`]);
      return { text, sample: () => "" };
    }
    const body = this.suffixed(visible, depth);
    if (random.chance(10)) return { text: `$${body.text}`, sample: body.sample };
    return random.chance(10)
      ? { text: random.pick(["&", "!", "!"]) + body.text, sample: () => "" }
      : body;
  }

  private suffixed(visible: string[], depth: number): Piece {
    const { random } = this;
    const body = this.primary(visible, depth);
    if (random.chance(60)) return body;
    // Beside a bound that is code, Peggy hands a delimiter the wrong values for outer labels.
    const hasCodeBounds = this.style !== "no code" && random.chance(50);
    const separator = random.chance(25) ? this.sequence(hasCodeBounds ? [] : visible, 0) : null;
    const sample = (level) =>
      random.times(0, 3, () => body.sample(level)).join(separator?.sample(level) ?? "");
    if (!separator && random.chance(70)) {
      const op = random.pick(["?", "?", "*", "+"]);
      return {
        text: body.text + op,
        sample: op === "?" ? (level) => random.pick(["", body.sample(level)]) : sample,
      };
    }
    const variables = [...visible, ...(hasCodeBounds ? ["{ return 2; }", "{ return '1'; }"] : [])];
    const bound = () =>
      variables.length > 0 && random.chance(30) ? random.pick(variables) : 1 + random.below(3);
    const count = random.pick([
      `${bound()}`,
      "..",
      "1..",
      `${bound()}..`,
      `..${bound()}`,
      `${bound()}..${bound()}`,
    ]);
    return { text: `${body.text}|${count}${separator ? `, ${separator.text}` : ""}|`, sample };
  }

  private primary(visible: string[], depth: number): Piece {
    const { random } = this;
    if (depth > 0 && random.chance(25)) {
      const { text, sample } = this.choice(visible, depth - 1);
      return { text: `(${text})`, sample };
    }
    const callable = random.chance(15) ? this.names : this.names.slice(this.current + 1);
    if (callable.length > 0 && random.chance(35)) {
      const name = random.pick(callable);
      return {
        text: name,
        sample: (level) => (level > 3 ? "" : this.rules.get(name).sample(level + 1)),
      };
    }
    const [text, ...samples] = random.chance(1) ? ["[]", ""] : random.pick(TERMINALS);
    return { text, sample: () => random.pick(samples) };
  }
}

const childrenOf = (node) =>
  [node.expression, node.delimiter, node.alternatives, node.elements].flat().filter(Boolean);

/** Peggy overlooks a loop that never ends if it stands in another, and a rule that never does. */
function isEndless(grammar: string): boolean {
  const ast = peggy.parser.parse(grammar, { reservedWords: [] });
  const isUnbounded = (node) => node.type.endsWith("_or_more") || node.max?.value === null;
  const loops = (node) =>
    (isUnbounded(node) &&
      !childrenOf(node).some((part) => asts.alwaysConsumesOnSuccess(ast, part))) ||
    childrenOf(node).some(loops);
  const finished = new Set();
  const finishes = (node) => {
    if (node.type === "rule_ref") return finished.has(node.name);
    if (node.type === "choice") return node.alternatives.some(finishes);
    if (["optional", "zero_or_more", "simple_not"].includes(node.type)) return true;
    if (node.type !== "repeated") return childrenOf(node).every(finishes);
    const { type, value } = node.min ?? node.max;
    return type !== "constant" || childrenOf(node).slice(0, value).every(finishes);
  };
  for (const _ of ast.rules)
    for (const rule of ast.rules) if (finishes(rule)) finished.add(rule.name);
  return finished.size < ast.rules.length || ast.rules.some(loops);
}

/** Draws again until Peggy takes the grammar and all of it can come to an end. */
function randomGrammar(random: Random): { grammar: string; sample: () => string } {
  for (;;) {
    const maker = new GrammarMaker(random);
    const grammar = maker.text();
    try {
      peggy.generate(grammar, { output: "source" });
      if (isEndless(grammar)) continue;
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof RangeError) continue;
      throw error;
    }
    return { grammar, sample: () => maker.rules.get(maker.names[0]).sample(0).slice(0, 40) };
  }
}

export const INPUTS_PER_GRAMMAR = 40;

export async function compareRandomGrammar(seed: number) {
  const random = new Random(seed);
  const { grammar, sample } = randomGrammar(random);
  const inputs = Array.from({ length: INPUTS_PER_GRAMMAR }, () =>
    random.chance(75) ? sample() : random.mutate(sample(), CHARS),
  );
  // Peggy's own parser can take exponential time, or never end.
  const theirs = peggy.generate(grammar);
  const isCompared = withTimeLimit(5000, () => inputs.forEach((input) => outcome(theirs, input)));
  if (!isCompared) return { grammar, isCompared, accepted: [], differences: [] };
  try {
    return { grammar, isCompared, ...(await compareWithPeggy(grammar, inputs)) };
  } catch (error) {
    return { grammar, isCompared, accepted: [], differences: [String(error)] };
  }
}
