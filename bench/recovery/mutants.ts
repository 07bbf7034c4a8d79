import { accepts } from "../support/modules.js";
import type { RealFile } from "../trials/languages.js";
import type { Language } from "./languages.js";
import { Random } from "./random.js";

export const DAMAGES = ["line cut short", "one wrong token"] as const;
export type Damage = (typeof DAMAGES)[number];

export interface Mutant {
  file: RealFile;
  text: string;
  /** Such as "delete closer" or "cut inside word". */
  kind: string;
  offset: number;
  removed: string;
  inserted: string;
}

interface Token {
  text: string;
  offset: number;
}

type Change = Pick<Mutant, "kind" | "offset" | "removed" | "inserted">;

const OPERATIONS = ["delete", "insert", "replace"] as const;
const ATTEMPTS_FOR_EACH_MUTANT = 100;

/** Picks a file, a token and a change, each uniformly, and keeps what `parse` refuses. */
export function makeMutants(
  language: Language,
  files: readonly RealFile[],
  damage: Damage,
  parse: (source: string) => unknown,
  { seed, count }: { seed: number; count: number },
): Mutant[] {
  const random = new Random(seed);
  const known = new Map<RealFile, Token[]>();
  const mutants: Mutant[] = [];
  for (let attempts = 0; mutants.length < count; attempts++) {
    if (attempts > count * ATTEMPTS_FOR_EACH_MUTANT) {
      throw new Error(
        `${language.title}: too few mutants are invalid while their files are valid.`,
      );
    }
    const file = random.pick(files);
    const tokens = known.get(file) ?? (accepts(parse, file.text) ? tokensOf(file, language) : []);
    known.set(file, tokens);
    if (tokens.length === 0) continue;
    const token = random.pick(tokens);
    const change =
      damage === "line cut short" ? cut(file, token, random) : misspell(token, language, random);
    const { offset, removed, inserted } = change;
    const text = file.text.slice(0, offset) + inserted + file.text.slice(offset + removed.length);
    // Through a buffer, for a flat string like one read from a file.
    if (!accepts(parse, text))
      mutants.push({ ...change, file, text: Buffer.from(text).toString() });
  }
  return mutants;
}

function tokensOf({ text }: RealFile, language: Language): Token[] {
  return [...text.matchAll(language.token)]
    .filter((match) => match.groups?.comment === undefined)
    .map((match) => ({ text: match[0], offset: match.index }));
}

/** Drops the rest of the line, from the token's end or from inside it. */
function cut(file: RealFile, token: Token, random: Random): Change {
  const { length } = token.text;
  const inside = Array.from({ length: length - 1 }, (_, index) => index + 1);
  const kept = length > 1 && random.pick([true, false]) ? random.pick(inside) : length;
  const offset = token.offset + kept;
  const removed = /^.*/.exec(file.text.slice(offset))?.[0] ?? "";
  const kind = `cut ${kept < length ? "inside" : "after"} ${classOf(token.text)}`;
  return { kind, offset, removed, inserted: "" };
}

function misspell({ text, offset }: Token, language: Language, random: Random): Change {
  const operation = random.pick(OPERATIONS);
  const removed = operation === "insert" ? "" : text;
  const inserted = operation === "delete" ? "" : random.pick(language.punctuation);
  const classes = [removed, inserted].filter((part) => part !== "").map(classOf);
  return { kind: `${operation} ${classes.join(" with ")}`, offset, removed, inserted };
}

function classOf(token: string): string {
  if (/^(?:[#$@]?[([{]|<)$/.test(token)) return "opener";
  if (/^[)\]}>]$/.test(token)) return "closer";
  if (/^["']./.test(token)) return "string";
  return /[\p{L}\w]/u.test(token) ? "word" : "mark";
}
