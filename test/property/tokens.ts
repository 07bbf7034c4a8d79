// A random grammar twice over: for text whose tokens stand between spaces, and for a scanner's
// tokens. Both must give the same trees and the same errors.
import { isDeepStrictEqual } from "node:util";
import {
  characters,
  group,
  literal,
  mapChildren,
  mapElements,
  reference,
  sequence,
  type Expression,
  type Grammar,
  type Rule,
} from "../reference/grammar.js";
import { printGrammar } from "../reference/print.js";
import { load } from "../support/load.js";
import { caseFor } from "./cases.js";
import { withDice } from "./dice.js";
import { randomInputs } from "./inputs.js";
import { withTimeLimit } from "./time-limit.js";
import { isSound, withoutUnused } from "./soundness.js";

const WORDS = { name: ["a", "b", "ab", "if"], number: ["0", "12"], capital: ["A", "IF"] };
const TYPES = Object.keys(WORDS) as (keyof typeof WORDS)[];

const OVER_TEXT = String.raw`%skip " "+
%comment "#" [^ ]*
%word [^ ]
token name = [a-z]+ ![^ ]
token number = \d+ ![^ ]
token capital = [A-Z]+ ![^ ]
token any "any token" = [^ ]+
`;
const OVER_TOKENS = `%scanner { options.tokens }
%tokens name, number, capital, note, space
%skip space
%comment note
`;

function cut(text: string): object[] {
  const patterns = {
    name: /^[a-z]+$/,
    number: /^\d+$/,
    capital: /^[A-Z]+$/,
    note: /^#/,
    space: / /,
  };
  // Longer gaps get no token, and are passed over all the same.
  return [...text.matchAll(/[^ ]+|(?<! ) (?! )/g)].map(({ 0: word, index }) => ({
    type: Object.entries(patterns).find(([, pattern]) => pattern.test(word))?.[0] ?? "sign",
    text: word,
    offset: index,
  }));
}

function mapRules(grammar: Grammar, change: (e: Expression) => Expression): Grammar {
  const deep = (e: Expression): Expression => change(mapChildren(e, deep));
  const rules = grammar.rules.map((rule) => ({
    ...rule,
    alternatives: rule.alternatives.map((s) => mapElements(s, deep)),
  }));
  return { ...grammar, rules };
}

/** Its classes and tokens become types of token, and it loses what it skipped. */
function overWords({ skip: _skip, comment: _comment, word: _word, ...grammar }: Grammar): Grammar {
  const tokens = grammar.rules.filter(({ token }) => token).map(({ name }) => name);
  const typeFor = (key: string): Expression => reference(TYPES[key.length % TYPES.length] ?? "");
  const rules = grammar.rules
    .filter(({ token }) => !token)
    .map(({ skipping: _skipping, ...rule }) => rule);
  return mapRules({ ...grammar, rules }, (e) => {
    if (e.kind === "class") return e.source === "." ? e : typeFor(e.source);
    if (e.kind === "reference" && tokens.includes(e.name))
      return typeFor("-".repeat(tokens.indexOf(e.name)));
    return e.kind === "literal" ? { ...e, text: e.text.replace(/[ #]/g, "~") } : e;
  });
}

/** A grammar whose derived texts are those words, each with a space after it. */
function spelledOut(grammar: Grammar): Grammar {
  const spaced = mapRules(grammar, (e) => {
    if (e.kind === "class") return group(sequence("a "), sequence("+ "));
    return e.kind === "literal" && e.text !== "" ? { ...e, text: `${e.text} ` } : e;
  });
  const types = TYPES.map((name): Rule => {
    return { name, token: true, alternatives: WORDS[name].map((word) => sequence(`${word} `)) };
  });
  const comment = [literal("#note ")];
  return withoutUnused({
    ...spaced,
    rules: [...spaced.rules, ...types],
    skip: [literal(" ")],
    comment,
  });
}

function withAnyToken(grammar: Grammar): Grammar {
  // Without the `$`, the token's name would make a field.
  const anyToken: Expression = { kind: "text", inner: reference("any") };
  const isAny = (e: Expression): boolean => e.kind === "class";
  return mapRules(grammar, (e) => {
    const isEnd = e.kind === "lookahead" && isDeepStrictEqual(e.inner, anyToken);
    return isEnd ? { ...e, inner: characters(".") } : isAny(e) ? anyToken : e;
  });
}

type Parser = Awaited<ReturnType<typeof load>>;

function outcome(parser: Parser, entry: string, text: string, extra: object) {
  const comments: unknown[] = [];
  const options = { ...extra, onComment: (comment: unknown) => comments.push(comment) };
  try {
    return { value: parser[entry](text, options), comments };
  } catch (thrown) {
    if (!(thrown instanceof parser.ParseError)) return { threw: String(thrown) };
    const { start, line, column, expected } = thrown as Record<string, unknown>;
    return { start, line, column, expected };
  }
}

export interface Agreement {
  grammars: number;
  accepted: number;
  rejected: number;
  differences: string[];
}

export async function compareOverTokens(firstSeed: number, count: number): Promise<Agreement> {
  const result: Agreement = { grammars: 0, accepted: 0, rejected: 0, differences: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const grammar = overWords(caseFor(seed, { newer: true }).grammar);
    const source = spelledOut(grammar);
    if (!isSound(source)) continue;
    const written = OVER_TOKENS + printGrammar(grammar);
    const overText = await load(OVER_TEXT + printGrammar(withAnyToken(grammar))).catch(() => null);
    if (!overText) continue;
    const overTokens = await load(written).catch((error) => {
      result.differences.push(`seed ${seed}\n${written}${error.message}`);
    });
    if (!overTokens) continue;
    result.grammars++;
    const { inputs } = withDice(seed, (dice) => randomInputs(dice, source, 40));
    const found = inputs.flatMap(({ text: marked, ...start }) => {
      const text = marked.replaceAll("\uFEFF", "");
      const options = { ...start, tokens: cut(text) };
      const [wanted, got] = [overText, overTokens].map((parser) => ({
        whole: outcome(parser, "parse", text, options),
        prefix: outcome(parser, "parsePrefix", text, options),
      }));
      const isValid = wanted !== undefined && "value" in wanted.whole;
      result[isValid ? "accepted" : "rejected"]++;
      let tolerant: ReturnType<typeof outcome> = { threw: "It never ends" };
      withTimeLimit(2000, () => (tolerant = outcome(overTokens, "parseTolerant", text, options)));
      const errors = "value" in tolerant ? tolerant.value.errors : [{ start: tolerant }];
      const isSame =
        isDeepStrictEqual(wanted, got) &&
        errors[0]?.start === (wanted?.whole as { start?: number })?.start;
      const shown = [text, wanted, got, errors[0]?.start].map((value) => JSON.stringify(value));
      return isSame ? [] : [`seed ${seed}\n${written}${shown.join("\n")}`];
    });
    result.differences.push(...found.toSorted((a, b) => a.length - b.length).slice(0, 1));
  }
  return result;
}
