// Seeded context-free grammars, whose short texts are worked out without any parser.

import { convert } from "../../src/convert/index.js";
import { load } from "../support/load.js";
import { accepts, Random } from "./support.js";

const MAX_LENGTH = 6;
const NAMES = ["r", "s", "t"];

type Texts = Set<string>;

interface Piece {
  text: string;
  /** Its texts, given those known of each rule. */
  language: (rules: Map<string, Texts>) => Texts;
}

function joined(heads: Texts, tails: Texts): Texts {
  const texts = new Set<string>();
  for (const head of heads)
    for (const tail of tails) if (head.length + tail.length <= MAX_LENGTH) texts.add(head + tail);
  return texts;
}

function repeated(round: Texts, min: number, max: number): Texts {
  const texts = new Set<string>();
  let current = new Set([""]);
  for (let count = 0; count <= Math.min(max, MAX_LENGTH); count++) {
    if (count >= min) for (const text of current) texts.add(text);
    current = joined(current, round);
  }
  return texts;
}

const ALL_TEXTS = [...repeated(new Set("abc"), 0, Infinity)];

class GrammarMaker {
  readonly notation: "abnf" | "ebnf";
  readonly names: string[];
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
    this.notation = random.pick(["abnf", "ebnf"]);
    this.names = NAMES.slice(0, 1 + random.below(NAMES.length));
  }

  choice(depth: number, callable: string[]): Piece {
    const parts = this.random.times(1, 3, () => this.sequence(depth, callable));
    return {
      text: parts.map(({ text }) => text).join(this.notation === "abnf" ? " / " : " | "),
      language: (rules) => new Set(parts.flatMap(({ language }) => [...language(rules)])),
    };
  }

  private sequence(depth: number, callable: string[]): Piece {
    const parts = this.random.times(1, 3, () => this.item(depth, callable));
    return {
      text: parts.map(({ text }) => text).join(" "),
      language: (rules) => parts.map(({ language }) => language(rules)).reduce(joined),
    };
  }

  private item(depth: number, callable: string[]): Piece {
    const { random } = this;
    const body = this.primary(depth, callable);
    if (this.notation === "ebnf" && random.chance(8)) {
      const excluded = this.primary(depth, []);
      const left = excluded.language(new Map());
      return {
        text: `(${body.text} - ${excluded.text})`,
        language: (rules) => new Set([...body.language(rules)].filter((text) => !left.has(text))),
      };
    }
    if (random.chance(75)) return body;
    const forms: [string, number, number][] =
      this.notation === "abnf"
        ? [
            [`[${body.text}]`, 0, 1],
            [`*${body.text}`, 0, Infinity],
            [`1*${body.text}`, 1, Infinity],
            [`1*2${body.text}`, 1, 2],
            [`2${body.text}`, 2, 2],
          ]
        : [
            [`${body.text}?`, 0, 1],
            [`${body.text}*`, 0, Infinity],
            [`${body.text}+`, 1, Infinity],
          ];
    const [text, min, max] = random.pick(forms);
    return { text, language: (rules) => repeated(body.language(rules), min, max) };
  }

  private primary(depth: number, callable: string[]): Piece {
    const { random } = this;
    if (depth > 0 && random.chance(15)) {
      const { text, language } = this.choice(depth - 1, callable);
      return { text: `(${text})`, language };
    }
    if (callable.length > 0 && random.chance(25)) {
      const name = random.pick(callable);
      return { text: name, language: (rules) => rules.get(name) ?? new Set() };
    }
    if (random.chance(10))
      return { text: this.notation === "abnf" ? "%x61-62" : "[ab]", language: () => new Set("ab") };
    const text = random.pick(["a", "a", "a", "b", "b", "b", "c", "c", "c", "ab", "bc", ""]);
    return { text: `"${text}"`, language: () => new Set([text]) };
  }
}

function languagesOf(bodies: Map<string, Piece>): Map<string, Texts> {
  const rules = new Map<string, Texts>();
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const [name, { language }] of bodies) {
      const texts = language(rules);
      isGrowing ||= texts.size !== rules.get(name)?.size;
      rules.set(name, texts);
    }
  }
  return rules;
}

/**
 * The parser must accept no text but the grammar's. It must accept all of those too, unless there is
 * a warning; and the text that a warning shows must be lost indeed.
 */
export async function compareRandomBnf(seed: number) {
  const random = new Random(seed);
  const maker = new GrammarMaker(random);
  const bodies = new Map(
    maker.names.map((name, index) => [
      name,
      maker.choice(1, random.chance(50) ? maker.names : maker.names.slice(index + 1)),
    ]),
  );
  const sign = maker.notation === "abnf" ? "=" : "::=";
  const source = [...bodies].map(([name, { text }]) => `${name} ${sign} ${text}\n`).join("");
  const { grammar, diagnostics } = convert(source, "random", maker.notation);
  if (grammar === null) return { source, verdict: "refused", diagnostics, differences: [] };

  const parser = await load(grammar);
  const starts = /^%start (.*)/m.exec(grammar)?.[1].split(", ") ?? ["r"];
  const languages = languagesOf(bodies);
  const isWarned = diagnostics.length > 0;
  const faultsAt = (startRule: string, text: string): string[] => {
    const [isTaken, isValid] = [
      accepts(parser, text, { startRule }),
      languages.get(startRule).has(text),
    ];
    const isExcused = isValid
      ? isWarned
      : diagnostics.some(({ message }) => message.includes("exclude"));
    return isTaken === isValid || isExcused
      ? []
      : [`${startRule} ${isTaken ? "accepts" : "refuses"} "${text}" in\n${grammar}`];
  };
  const falseAlarms = diagnostics.flatMap(({ message }) => {
    const [, text, startRule = starts[0]] =
      /loses the text "(\w*)"(?: as "(\w+)")?/.exec(message) ?? [];
    if (text === undefined) return [];
    const isValid = text.length > MAX_LENGTH || languages.get(startRule).has(text.toLowerCase());
    return isValid && !accepts(parser, text, { startRule })
      ? []
      : [`False: ${message}\n${grammar}`];
  });
  const differences = starts.flatMap((rule) => ALL_TEXTS.flatMap((text) => faultsAt(rule, text)));
  return {
    source,
    verdict: isWarned ? "warned" : "whole",
    diagnostics,
    differences: [...falseAlarms, ...differences],
  };
}
