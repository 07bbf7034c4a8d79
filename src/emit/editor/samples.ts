// Texts that a token or a class matches, with which `complete` asks whether it can come.

import type { Analysis } from "../../analysis/analyse.js";
import { Examples } from "../../analysis/facts/examples.js";
import { withChildren, type Rule, type Term, type Terminal } from "../../analysis/terms/ir.js";
import { has } from "../../grammar/char-set.js";

/** Another alternative may take a text first, as a number takes the word "1", hence several. */
const MAX_SAMPLES = 3;
const FAVOURITES = "x1A_ \n";

export function samplerFor({ used, openings }: Analysis): (terminal: Terminal) => string[] {
  const copies = new Map(used.filter(({ isToken }) => isToken).map((rule) => [rule, { ...rule }]));
  // What a token looks ahead for must stand after its sample.
  const copyOf = (term: Term): Term => {
    if (term.kind === "call") return { ...term, rule: copies.get(term.rule) ?? term.rule };
    if (term.kind !== "sequence") return withChildren(term, copyOf);
    const last = term.items.at(-1);
    const items =
      last?.kind === "lookahead" && !last.negated ? term.items.with(-1, last.body) : term.items;
    return { ...term, items: items.map(copyOf) };
  };
  for (const [rule, copy] of copies) copy.body = copyOf(rule.body);
  const examples = new Examples([...copies.values()], "");
  return (terminal) => {
    const { chars } = openings.first(terminal.kind === "call" ? terminal.rule.body : terminal);
    const others = chars.flatMap(([first, last]) => [Math.min(Math.max(first, 0x21), last), last]);
    const codes = [...[...FAVOURITES].map((char) => char.charCodeAt(0)), ...others];
    const samples = new Set<string>();
    for (const code of new Set(codes.filter((own) => has(chars, own)))) {
      const sample = examples.startingWith(
        String.fromCharCode(code),
        copyOf(terminal),
        INSIDE_TOKEN,
      );
      if (sample && samples.size < MAX_SAMPLES) samples.add(sample);
    }
    const shortest = examples.startingWith("", copyOf(terminal), INSIDE_TOKEN);
    return samples.size === 0 && shortest ? [shortest] : [...samples];
  };
}

const INSIDE_TOKEN = { isToken: true } as Rule;
