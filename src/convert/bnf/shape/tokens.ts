// Which rules are a grammar's words, where it leaves the space between them to its prose.

import { DIGITS, LETTERS } from "../../../grammar/char-class.js";
import * as sets from "../../../grammar/char-set.js";
import type { Grammar } from "../grammar.js";
import * as model from "../model.js";
import type { Expression, Rule } from "../model.js";
import type { Family } from "../read/notations.js";

const ALPHANUMERIC = sets.union(LETTERS, DIGITS);
/** A token with fewer letters than this to choose from is not taken for a name. */
const MIN_NAME_LETTERS = 10;

export interface Tokens {
  rules: Set<Rule>;
  /** The source sets them apart, by `@terminals` or by how it spells their names. */
  areDeclared: boolean;
}

export function findTokens(grammar: Grammar, family: Family): Tokens {
  const { rules } = grammar;
  const closed = (some: Rule[]): Set<Rule> => grammar.reachedFrom(some);
  const marked = rules.filter(({ isToken }) => isToken);
  if (marked.length > 0) return { rules: closed(marked), areDeclared: true };
  // SPARQL writes its terminals in capitals, and Go begins them in lower case.
  const convention = family === "wirth" ? /^[a-z]/ : /^[A-Z][A-Z\d_]+$/;
  const named = rules.filter(({ name }) => convention.test(name));
  const spelling = spellingRules(grammar);
  const repeatsLetters = ({ body }: Rule): boolean =>
    model
      .partsIn(body)
      .some(
        (part) =>
          part.kind === "repeat" &&
          part.max > 1 &&
          sets.overlaps(grammar.charsOf(part.body) ?? [], ALPHANUMERIC),
      );
  const isConvention =
    family !== "abnf" &&
    !rules.some((rule) => !named.includes(rule) && !rule.heading && repeatsLetters(rule)) &&
    named.length >= 3 &&
    named.some((rule) => spelling.has(rule)) &&
    rules.some((rule) => !named.includes(rule) && grammar.calledIn(rule.body).length > 1) &&
    [...closed(named)].every(({ name, heading }) => heading !== undefined || convention.test(name));
  const given = rules
    .filter(({ isTight, heading }) => isTight || heading)
    .filter((rule) => spelling.has(rule));
  return {
    rules: closed(isConvention ? [...named, ...given] : [...spelling]),
    areDeclared: isConvention,
  };
}

/** The rules that put characters together, as `ident = letter {letter | digit}` does. */
function spellingRules(grammar: Grammar): Set<Rule> {
  const found = new Set<Rule>();
  const isClass = (part: Expression): boolean => {
    const set = grammar.charsOf(part) ?? [];
    const isWritten = part.kind === "chars" && sets.sizeOf(set) > 1;
    return isWritten || sets.sizeOf(sets.intersect(set, ALPHANUMERIC)) > 1;
  };
  // Unlike `{name}`, `{letter | escape}` repeats something that is mostly one character.
  const isLetter = (part: Expression): boolean => {
    if (part.kind === "reference") return isLetter(grammar.target(part).body);
    const ways = part.kind === "choice" || part.kind === "except" ? model.readChildrenOf(part) : [];
    return isClass(part) || ways.some(isLetter);
  };
  const isRun = (part: Expression): boolean =>
    part.kind === "repeat" && part.max > 1 && isLetter(part.body);
  // The "E" of `digits "E" digits` and the "0x" of `"0x" digits` are no keywords.
  const isAffix = (part: Expression): boolean =>
    part.kind === "literal" && /^(\w|0\w|\\\w?)$/.test(part.text);
  const flat = new Set<Rule>();
  for (const rule of grammar.bottomUp) {
    const { body } = rule;
    if (grammar.recursion.has(rule) || !grammar.calledIn(body).every((own) => flat.has(own)))
      continue;
    flat.add(rule);
    const items = model
      .partsIn(body)
      .flatMap((part) =>
        part.kind === "sequence" || part.kind === "repeat" ? model.childrenOf(part) : [],
      );
    const hasKeyword = items.some((item) => item.kind === "literal" && isKeyword(item.text));
    const spells =
      model.partsIn(body).some(isRun) ||
      items.some((item) => isClass(item) || isAffix(item)) ||
      isClass(body) ||
      model.alternativesOf(body).some((part) => part.kind === "except");
    const callsWords = grammar.calledIn(body).some((own) => !grammar.charsOf(own.body));
    if (rule.isTight || rule.heading || (spells && !(hasKeyword && callsWords))) found.add(rule);
  }
  // `name = letter | name letter` spells too.
  for (const [rule, cycle] of grammar.recursion) {
    const others = grammar.calledIn(rule.body).filter((own) => own !== rule);
    const hasSigns = model
      .partsIn(rule.body)
      .some((own) => own.kind === "literal" && /\W/.test(own.text));
    const isLetters = others.length > 0 && others.every(({ body }) => isClass(body));
    if (cycle.size === 1 && isLetters && !hasSigns) found.add(rule);
  }
  return found;
}

export function isKeyword(text: string): boolean {
  return /^[A-Za-z]\w+$/.test(text);
}

export function isKeywordPart(part: Expression): boolean {
  return part.kind === "literal" && isKeyword(part.text);
}

/** The tokens that `callers` call and that can be any word, as identifiers can. */
export function nameTokens(
  grammar: Grammar,
  tokens: Set<Rule>,
  callers = grammar.rules.filter((rule) => !tokens.has(rule)),
): Rule[] {
  // One letter is a whole match of `letter {letter | digit}`.
  const takesLetter = (part: Expression, open: Rule[]): boolean => {
    const set = grammar.charsOf(part);
    if (set) return sets.sizeOf(sets.intersect(set, LETTERS)) >= MIN_NAME_LETTERS;
    if (part.kind === "reference") {
      const rule = grammar.target(part);
      return !open.includes(rule) && takesLetter(rule.body, [...open, rule]);
    }
    if (part.kind !== "sequence")
      return model.readChildrenOf(part).some((own) => takesLetter(own, open));
    const [first = part, ...rest] = part.items;
    return rest.every((own) => grammar.canBeEmpty(own)) && takesLetter(first, open);
  };
  const isEndless = (rule: Rule): boolean =>
    [...grammar.reachedFrom([rule])].some(
      (own) =>
        grammar.recursion.has(own) ||
        model.partsIn(own.body).some((part) => part.kind === "repeat" && part.max === Infinity),
    );
  const called = new Set(callers.flatMap(({ body }) => grammar.calledIn(body)));
  return [...tokens].filter(
    (rule) =>
      called.has(rule) &&
      !sets.has(grammar.alphabetOf(rule.body), 0x20) &&
      takesLetter(rule.body, [rule]) &&
      isEndless(rule),
  );
}

/** Whether a keyword or a name can stand right before another, which takes a space between them. */
export function wordsCanMeet(grammar: Grammar, tokens: Set<Rule>): boolean {
  const names = new Set(nameTokens(grammar, tokens));
  if (names.size === 0) return false;
  const edgeFinder = (
    inOrder: (items: Expression[]) => Expression[],
  ): ((part: Expression) => boolean) => {
    const found = new Set(names);
    const isWord = (part: Expression): boolean => {
      if (part.kind === "literal") return isKeyword(part.text);
      if (part.kind === "reference") return found.has(grammar.target(part));
      if (part.kind !== "sequence") return model.readChildrenOf(part).some(isWord);
      const items = inOrder(part.items);
      const solid = items.findIndex((item) => !grammar.canBeEmpty(item));
      return (solid < 0 ? items : items.slice(0, solid + 1)).some(isWord);
    };
    for (let known = -1; known !== found.size;) {
      known = found.size;
      for (const rule of grammar.bottomUp)
        if (!tokens.has(rule) && isWord(rule.body)) found.add(rule);
    }
    return isWord;
  };
  const begins = edgeFinder((items) => items);
  const ends = edgeFinder((items) => items.toReversed());
  const meet = (part: Expression): boolean =>
    part.kind === "sequence" &&
    part.items.some(
      (item, index) => ends(item) && begins({ ...part, items: part.items.slice(index + 1) }),
    );
  return grammar.rules.some((rule) => !tokens.has(rule) && model.partsIn(rule.body).some(meet));
}
