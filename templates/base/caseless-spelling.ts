// "Did you mean", where keywords may be written in any case.

import { isOneSlipFrom } from "./spelling.js";

export function isMistyped(word: string, keyword: string): boolean {
  return isOneSlipFrom(word.toLowerCase(), keyword.toLowerCase());
}
