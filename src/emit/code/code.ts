// Code as data: text in which each name is a part of its own. So what a piece of code uses is known
// without searching its text, and a name can be changed up to the moment of printing.

export interface Name {
  /**
   * "support": a word of our own, which is renamed if the grammar has taken it.
   * "given": a variable or constant whose name is already settled.
   * "own": a member, as in `this.pos`. "parser": a member of the parser, as in `parser.pos`.
   */
  kind: "support" | "given" | "own" | "parser";
  name: string;
}

export interface Code {
  readonly parts: readonly (string | Name)[];
}

/** A string is a name if it looks like one, and otherwise text with no names in it. */
export type Insert = Code | string | number;

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** A string or a key, which names nothing; or else a name, after its owner if it has one. */
const WORD = /"[^"]*"|(?<=[{,] )\w+:|(\bthis\.|\bparser\.|(?<!\.)\.)?(?<![\w$])([A-Za-z_$][\w$]*)/g;

const fixedParts = new WeakMap<TemplateStringsArray, (string | Name)[][]>();

/** js`this.expect(${literal})` uses the member `expect`, and whatever `literal` uses. */
export function js(fixed: TemplateStringsArray, ...inserts: Insert[]): Code {
  const known = fixedParts.get(fixed) ?? fixed.map(partsOfFixed);
  fixedParts.set(fixed, known);
  const parts: (string | Name)[] = [];
  for (const [index, own] of known.entries()) {
    parts.push(...own);
    const insert = inserts[index] ?? "";
    const isMember = typeof insert === "string" && fixed[index]?.endsWith("this.");
    if (isMember) parts.push({ kind: "own", name: insert });
    else for (const part of codeOf(insert).parts) parts.push(part);
  }
  return { parts };
}

function partsOfFixed(text: string): (string | Name)[] {
  const parts: (string | Name)[] = [];
  let copied = 0;
  for (const { 0: whole, 1: owner, 2: name, index } of text.matchAll(WORD)) {
    if (name === undefined || owner === ".") continue;
    const kind = owner === undefined ? "support" : owner === "this." ? "own" : "parser";
    parts.push(text.slice(copied, index + (owner?.length ?? 0)), { kind, name });
    copied = index + whole.length;
  }
  return [...parts, text.slice(copied)].filter((part) => part !== "");
}

export function codeOf(insert: Insert): Code {
  if (typeof insert === "object") return insert;
  const text = String(insert);
  if (text === "") return { parts: [] };
  return { parts: [IDENTIFIER.test(text) ? { kind: "given", name: text } : text] };
}

/** Text that is copied as it is, whatever it looks like: a key, a type, or what a user wrote. */
export function verbatim(text: string): Code {
  return { parts: [text] };
}

/** Leaves out the items that are null or empty. */
export function joined(items: readonly (Insert | null)[], separator = ", "): Code {
  const present = items.map((item) => codeOf(item ?? "").parts).filter(({ length }) => length > 0);
  return { parts: present.flatMap((parts, index) => (index > 0 ? [separator, ...parts] : parts)) };
}

/** `this.method(a, b)`, without the arguments that are null. */
export function call(method: string, ...args: (Insert | null)[]): Code {
  return js`this.${method}(${joined(args)})`;
}

export function namesIn({ parts }: Code): Name[] {
  return parts.filter((part) => typeof part !== "string");
}

/** The variables and constants that code refers to. */
export function variablesIn(code: Code): string[] {
  return namesIn(code).flatMap(({ kind, name }) =>
    kind === "given" || kind === "support" ? name : [],
  );
}

/** The variable that code consists of, if it is nothing more. */
export function soleName({ parts: [only, ...others] }: Code): string | null {
  return typeof only === "object" && others.length === 0 ? only.name : null;
}

export function isSameCode(one: Code, other: Code): boolean {
  return print(one) === print(other);
}

/** `nameOf` gives the name under which a word of our own stands in the module. */
export function print({ parts }: Code, nameOf?: (name: string) => string): string {
  let text = "";
  for (const part of parts) {
    if (typeof part === "string") text += part;
    else text += part.kind === "support" && nameOf ? nameOf(part.name) : part.name;
  }
  return text;
}

/** The field that holds a node's name, which %tag may change. */
export const TAG: Name = { kind: "support", name: "$tag" };
/** That field with the variable `type` as its value, as in `{ type }`. */
export const TAG_AND_VARIABLE: Name = { kind: "support", name: "$tagAndVariable" };
