// Tests of characters, and tables of texts that are looked up character by character.

export const END = -1;
export const NO_MATCH = -1;

/** A test of a character's code, which looks ASCII up in a table. */
export function charTest(pattern: RegExp): (code: number) => boolean {
  const matches = (code: number): boolean => pattern.test(String.fromCodePoint(code));
  const ascii = new Uint8Array(0x80).map((_, code) => Number(matches(code)));
  return (code) => (code >>> 7 === 0 ? ascii[code] === 1 : code !== END && matches(code));
}

/** Texts that begin alike. `text` is the one that ends here, if any. */
export interface Trie {
  text: string;
  isWord: boolean;
  longer: (Trie | undefined)[] | undefined;
}

export function trieOf(symbols: string[], words: string[] = []): Trie {
  const root: Trie = { text: "", isWord: false, longer: undefined };
  for (const text of [...symbols, ...words]) {
    let node = root;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      node.longer ??= Array<Trie | undefined>(0x80).fill(undefined);
      const next = node.longer[code] ?? { text: "", isWord: false, longer: undefined };
      node.longer[code] = next;
      node = next;
    }
    node.text = text;
    node.isWord = words.includes(text);
  }
  return root;
}

/** Lets a capital letter lead where its small one does. */
export function caseless(symbols: string[], words: string[] = []): Trie {
  const lower = (text: string): string => text.replace(/[A-Z]/g, (char) => char.toLowerCase());
  const spellings = new Map([...symbols, ...words].map((text) => [lower(text), text]));
  const root = trieOf(symbols.map(lower), words.map(lower));
  const nodes = new Set([root]);
  for (const node of nodes) {
    node.text = spellings.get(node.text) ?? "";
    for (const child of node.longer ?? []) if (child) nodes.add(child);
    node.longer?.copyWithin(0x41, 0x61, 0x7b);
  }
  return root;
}

/** As keys, the texts become the engine's own copies, which it compares at a glance. */
export function split(texts: string): string[] {
  const words = texts.trim().split(/\s+/);
  return Object.keys(Object.fromEntries(words.map((word) => [word, 0])));
}
