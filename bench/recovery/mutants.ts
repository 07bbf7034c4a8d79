import { readText } from "../support/corpus.js";
import { accepts } from "../support/modules.js";
import type { Language } from "./languages.js";
import { Random } from "./random.js";

export interface Mutant {
  path: string;
  original: string;
  text: string;
  /** Such as "delete closer" or "replace word with separator". */
  kind: string;
  offset: number;
  removed: string;
  inserted: string;
}

const OPERATIONS = ["delete", "insert", "replace"] as const;
const ATTEMPTS_FOR_EACH_MUTANT = 100;

/** Picks a file, a token, an operation and a mark, each uniformly, and keeps what is invalid. */
export function makeMutants(
  language: Language,
  files: readonly string[],
  parse: (source: string) => unknown,
  { seed, count }: { seed: number; count: number },
): Mutant[] {
  const random = new Random(seed);
  const mutants: Mutant[] = [];
  for (let attempts = 0; mutants.length < count; attempts++) {
    if (attempts > count * ATTEMPTS_FOR_EACH_MUTANT) {
      throw new Error(
        `${language.title}: too few mutants are invalid while their files are valid.`,
      );
    }
    const mutant = mutate(random.pick(files), language, random);
    if (!accepts(parse, mutant.text) && accepts(parse, mutant.original)) mutants.push(mutant);
  }
  return mutants;
}

function mutate(path: string, language: Language, random: Random): Mutant {
  const original = readText(path);
  const tokens = [...original.matchAll(language.token)].filter(
    (match) => match.groups?.comment === undefined,
  );
  const { 0: token, index: offset } = random.pick(tokens);
  const operation = random.pick(OPERATIONS);
  const removed = operation === "insert" ? "" : token;
  const inserted = operation === "delete" ? "" : random.pick(language.punctuation);
  const text = original.slice(0, offset) + inserted + original.slice(offset + removed.length);
  const classes = [removed, inserted].filter((part) => part !== "").map(classOf);
  return {
    path,
    original,
    text,
    kind: `${operation} ${classes.join(" with ")}`,
    offset,
    removed,
    inserted,
  };
}

function classOf(token: string): string {
  if (/^(?:[#$@]?[([{]|<)$/.test(token)) return "opener";
  if (/^[)\]}>]$/.test(token)) return "closer";
  return /^(?:[,;:=.^#]+|->)$/.test(token) ? "separator" : "word";
}
