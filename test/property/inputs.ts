// Inputs for a grammar: derived from it, then often damaged.
import { expand, ruleNamed } from "../reference/expand.js";
import {
  expressionsOf,
  NoAnswer,
  reference,
  startRules,
  type Expression,
  type Grammar,
} from "../reference/grammar.js";
import { interpreter } from "../reference/interpreter.js";
import { matchClass } from "../reference/terminals.js";
import { CHARACTERS } from "./alphabet.js";
import type { Dice } from "./dice.js";

export interface Input {
  text: string;
  startRule?: string;
}

const MAX_PIECES = 24;
const MAX_DEPTH = 12;

export function randomInputs(
  dice: Dice,
  grammar: Grammar,
  count: number,
): { inputs: Input[]; validShare: number } {
  const rules = expand(grammar);
  const skipped = [...(grammar.skip ?? []), ...(grammar.comment ?? [])];
  const literals = grammar.rules
    .flatMap(expressionsOf)
    .flatMap((e) => (e.kind === "literal" ? [e.text] : []));
  const strays = [...literals, ...literals, ...literals, ..."ab1 "];
  if (grammar.comment) strays.push("/*", "/", "#", "<", "\n");
  if (grammar.rules.some((rule) => rule.skipping)) strays.push(" ", " ", "~");

  function derive(root: Expression, rootSkipping: string | undefined, spacing: number): string[] {
    const pieces: string[] = [];
    const labelled = new Map<string, string>();
    function gap(skipping: string | undefined): void {
      const kinds = skipping ? [reference(skipping)] : skipped;
      if (skipping === "nothing" || kinds.length === 0) return;
      while (dice.chance(spacing)) {
        const text = derive(dice.pick(kinds), "nothing", 0).join("");
        pieces.push(text.startsWith("#") && dice.chance(0.8) ? `${text}\n` : text);
      }
    }
    function visit(e: Expression, skipping: string | undefined, depth: number): void {
      if (pieces.length > MAX_PIECES || depth > MAX_DEPTH) return;
      const isLong = pieces.length > MAX_PIECES / 3 || depth > 3;
      const inside = (inner: Expression): void => visit(inner, skipping, depth);
      if (e.kind === "literal") {
        pieces.push(
          e.ignoreCase ? dice.pick([e.text.toUpperCase(), e.text.toLowerCase()]) : e.text,
        );
      } else if (e.kind === "class") {
        const members = CHARACTERS.filter((c) => matchClass(e.source, c) !== undefined);
        pieces.push(dice.pick(members) ?? "");
      } else if (e.kind === "reference") {
        const { alternatives, token, skipping: own } = ruleNamed(rules, e.name);
        visit({ kind: "group", alternatives }, token ? "nothing" : own, depth + 1);
      } else if (e.kind === "group") {
        // The last alternatives are the likeliest to end a recursion.
        const ending = isLong && dice.chance(0.6);
        const { elements } = dice.pick(e.alternatives.slice(ending ? -1 : 0));
        for (const [index, element] of elements.entries()) {
          if (index > 0) gap(skipping);
          inside(element);
        }
      } else if (e.kind === "optional") {
        if (dice.chance(isLong ? 0.3 : 0.6)) inside(e.inner);
      } else if (e.kind === "repeat" || e.kind === "list") {
        const rounds = e.min + dice.between(0, isLong ? 1 : 2);
        const max = e.kind === "repeat" && dice.chance(0.9) ? e.max : undefined;
        for (let round = 0; round < Math.min(rounds, max ?? rounds); round++) {
          if (round > 0 && e.kind === "list") inside(e.separator);
          if (round > 0) gap(skipping);
          inside(e.inner);
        }
        if (e.kind === "list" && e.trailing && dice.chance(0.5)) inside(e.separator);
      } else if (e.kind === "times") {
        dice.times(0, 2, () => inside(e.inner));
      } else if (e.kind === "same") {
        pieces.push(labelled.get(e.label) ?? "");
      } else if (e.kind === "label" && e.name) {
        const from = pieces.length;
        inside(e.inner);
        labelled.set(e.name, pieces.slice(from).join(""));
      } else if (e.kind === "lookahead") {
        if (dice.chance(0.15)) inside(e.inner);
      } else if (e.kind === "except") inside(dice.chance(0.2) ? e.excluded : e.inner);
      else if (e.kind === "argument") visit(e.inner, e.skipping, depth);
      else if ("inner" in e) inside(e.inner);
    }
    gap(rootSkipping);
    visit(root, rootSkipping, 0);
    gap(rootSkipping);
    return pieces;
  }

  function damage(pieces: string[]): string[] {
    const parts = dice.chance(0.3) ? [...pieces.join("")] : pieces;
    const at = dice.between(0, parts.length);
    const stray = dice.pick(dice.chance(0.9) ? strays : CHARACTERS);
    return dice.weighted(
      [3, () => parts.toSpliced(at, 1)],
      [3, () => parts.toSpliced(at, 0, stray)],
      [3, () => parts.toSpliced(at, 1, stray)],
      [2, () => parts.slice(0, at)],
      [1, () => [...parts.slice(0, at), stray]],
      [1, () => [...parts.slice(0, at), ...parts.slice(dice.between(0, at))]],
    );
  }

  const derived = Array.from({ length: count / 2 }, () => {
    const startRule = grammar.start && dice.chance(0.6) ? dice.pick(grammar.start) : undefined;
    const name = startRule ?? startRules(grammar)[0] ?? "";
    const spacing = dice.pick([0, 0.2, 0.45]);
    const pieces = derive(reference(name), ruleNamed(rules, name).skipping, spacing);
    if (dice.chance(0.02)) pieces.unshift("\uFEFF");
    return { pieces, from: startRule ? { startRule } : {} };
  });
  // Ordered choice and predicates reject much that is derived. Damage to the rest reaches deeper.
  const interpret = interpreter(grammar);
  const valid = derived.filter(({ pieces, from }) => {
    try {
      return "value" in interpret(pieces.join(""), from);
    } catch (thrown) {
      if (thrown instanceof NoAnswer) return false;
      throw thrown;
    }
  });
  const damaged = derived.map((original) => {
    const { pieces, from } = valid.length > 0 && dice.chance(0.8) ? dice.pick(valid) : original;
    return { pieces: damage(dice.chance(0.2) ? damage(pieces) : pieces), from };
  });
  const all = [...derived, ...damaged].map(({ pieces, from }) => ({
    text: pieces.join(""),
    ...from,
  }));
  return {
    inputs: [...new Map(all.map((input) => [JSON.stringify(input), input])).values()],
    validShare: valid.length / derived.length,
  };
}
