// Draws sentences from an EBNF or ABNF grammar as it is written. It shares the readers with the
// importer, and nothing of how that makes or judges texts.

import { readAbnf, readEbnf } from "../../src/convert/bnf/read/notations.js";
import { resolveRules } from "../../src/convert/bnf/read/rules.js";
import { Diagnostics } from "../../src/grammar/diagnostics.js";
import { sourceFile } from "../../src/grammar/source.js";
import { Random } from "./support.js";

/** The drawn text is ruled out by a `-`. */
class Excluded extends Error {}

/**
 * `result` is the imported grammar. It tells the start rules, and, if it skips, which rules are
 * tokens: a blank goes after each of those, and a name that is a reserved word is drawn anew.
 */
export function drawSentences(text: string, notation, result: string, count: number, seed: number) {
  const diagnostics = new Diagnostics();
  const source = (notation === "abnf" ? readAbnf : readEbnf)(sourceFile("g", text), diagnostics);
  const spelled = (name: string): string => name.replace(/\W+/g, "_");
  const rules = new Map(
    resolveRules(source, diagnostics).map((rule) => [spelled(rule.name), rule.body]),
  );
  const skips = /^%skip/m.test(result);
  const tokens = new Set([...result.matchAll(/^token (\w+)/gm)].map(([, name]) => name));
  const reserving = new Set(
    [...result.matchAll(/^(?:token )?(\w+) = .* - keyword/gm)].map(([, name]) => name),
  );
  const starts = /^%start ((?:.|\n )*)/m.exec(result)?.[1].split(/,\s+/) ?? [[...rules.keys()][0]];
  const random = new Random(seed);
  const heights = heightsOf(rules, spelled);

  const draw = (part, fuel: number, isSpaced: boolean): string => {
    const gap = isSpaced ? " " : "";
    switch (part.kind) {
      case "literal":
        return (
          [...part.text]
            .map((char) => (part.ignoreCase && random.chance(30) ? char.toUpperCase() : char))
            .join("") + gap
        );
      case "chars": {
        const [first, last] = random.pick<number[]>(
          part.set.filter(([from]) => from < 0x80 || random.chance(10) || from === part.set[0][0]),
        );
        const code =
          first + random.below(Math.min(last - first + 1, random.chance(90) ? 95 : Infinity));
        if (code >= 0xd800 && code <= 0xdfff) throw new Excluded();
        return String.fromCodePoint(code) + gap;
      }
      case "reference": {
        const name = spelled(part.name);
        const isToken = isSpaced && tokens.has(name);
        const own = draw(
          rules.get(name),
          isToken ? 4 : fuel - (random.chance(60) ? 1 : 0),
          isSpaced && !isToken,
        );
        if (reserving.has(name) && result.includes(`"${own}"`)) throw new Excluded();
        return isToken ? own + gap : own;
      }
      case "sequence":
        return part.items.map((item) => draw(item, fuel, isSpaced)).join("");
      case "choice": {
        const least = Math.min(...part.alternatives.map(heights));
        const open = part.alternatives.filter(
          (own) => (fuel > 0 && budget-- > 0) || heights(own) === least,
        );
        return draw(random.pick(open), fuel, isSpaced);
      }
      case "repeat": {
        let rounds = part.min;
        while (rounds < part.max && fuel > 0 && budget-- > 0 && random.chance(50)) rounds++;
        return random.times(rounds, rounds, () => draw(part.body, fuel, isSpaced)).join("");
      }
      case "except": {
        const own = draw(part.body, fuel, isSpaced);
        if (new RegExp(`^(?:${pattern(part.excluded)}) ?$`, "u").test(own)) throw new Excluded();
        return own;
      }
      default:
        return "";
    }
  };

  const pattern = (part): string => {
    const escaped = (code: number): string => `\\u{${code.toString(16)}}`;
    if (part.kind === "literal")
      return [...part.text].map((char) => escaped(char.codePointAt(0))).join("");
    if (part.kind === "chars")
      return `[${part.set.map((range) => range.map(escaped).join("-")).join("")}]`;
    if (part.kind === "reference") return pattern(rules.get(spelled(part.name)));
    if (part.kind === "sequence") return part.items.map(pattern).join("");
    if (part.kind === "choice") return `(?:${part.alternatives.map(pattern).join("|")})`;
    if (part.kind === "except") return `(?!${pattern(part.excluded)})${pattern(part.body)}`;
    return `(?:${pattern(part.body)}){${part.min},${part.max === Infinity ? "" : part.max}}`;
  };

  let budget = 0;
  const sentences = [];
  for (let tries = 0; sentences.length < count && tries < count * 20; tries++) {
    const startRule = random.chance(80) ? starts[0] : random.pick(starts);
    budget = 20 + random.below(400);
    try {
      const sentence = draw({ kind: "reference", name: startRule }, 2 + random.below(30), skips);
      // A token that is parsed by itself takes no blank after it.
      sentences.push({
        startRule,
        text: skips && tokens.has(startRule) ? sentence.slice(0, -1) : sentence,
      });
    } catch (thrown) {
      if (!(thrown instanceof Excluded)) throw thrown;
    }
  }
  return sentences;
}

/** How many calls deep the flattest derivation of an expression is. */
function heightsOf(rules, spelled): (part) => number {
  const known = new Map<string, number>();
  const heightOf = (part): number => {
    if (part.kind === "reference") return 1 + (known.get(spelled(part.name)) ?? Infinity);
    if (part.kind === "choice") return Math.min(...part.alternatives.map(heightOf));
    if (part.kind === "sequence") return Math.max(...part.items.map(heightOf));
    return part.body && part.min !== 0 ? heightOf(part.body) : 0;
  };
  for (let isChanging = true; isChanging;) {
    isChanging = false;
    for (const [name, body] of rules) {
      isChanging ||= heightOf(body) !== known.get(name);
      known.set(name, heightOf(body));
    }
  }
  return heightOf;
}
