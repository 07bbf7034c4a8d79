// For a grammar whose keywords may be written in any case.

import { INSERTIONS } from "./tokens.js";

const SPELLINGS = new Map([...INSERTIONS].map((text) => [text.toLowerCase(), text]));

export function asLiteral(text: string): string {
  return SPELLINGS.get(text.toLowerCase()) ?? text;
}
