// Turns the choices of `complete` into texts to offer: literals as they are, and for a token the
// names that the document already has.

import { shortened } from "../../grammar/format.js";
import type { Choice, Context, Edit, Highlight, Span } from "./module.js";

export interface Offer {
  text: string;
  kind: "keyword" | "punctuation" | "name";
  detail: string;
  /** Lower comes first. */
  rank: number;
}

const NAME = /^[$@#%:.-]{0,2}[\p{L}_$][^\s"'`]*$/u;
const SHORT_STRING = /^["'`].{1,60}$/;

export function offersFor(
  { start, end, choices }: Span & { choices: Choice[] },
  source: string,
  highlights: Highlight[],
): Offer[] {
  const offers = new Map<string, Offer>();
  const add = (offer: Offer): void => {
    if (offer.rank < (offers.get(offer.text)?.rank ?? Infinity)) offers.set(offer.text, offer);
  };
  const placesOf = new Map<string, Set<string>>();
  for (const choice of choices) {
    if (choice.kind === "token") {
      const places = placesOf.get(choice.name) ?? new Set();
      placesOf.set(choice.name, places.add(placeOf(choice.context)));
    } else if (choice.text.trim() !== "") {
      const { text, kind, context } = choice;
      add({ text, kind, detail: context?.node ?? "", rank: kind === "keyword" ? 1 : 3 });
    }
  }
  for (const token of highlights) {
    const places = token.kind === "token" ? placesOf.get(token.name) : undefined;
    const isBeingTyped = token.start < end && token.end > start;
    if (!places || isBeingTyped) continue;
    const text = source.slice(token.start, token.end);
    const isAlike = places.has(placeOf(token.context));
    // A string is worth repeating only in the same role, as the key of another object is.
    if (NAME.test(text) || (isAlike && SHORT_STRING.test(text)))
      add({ text, kind: "name", detail: token.name, rank: isAlike ? 0 : 2 });
  }
  return [...offers.values()];
}

/** Two levels, since a token is often wrapped in a node of its own. */
function placeOf(context: Context | null): string {
  return [context, context?.parent].map((own) => `${own?.node}.${own?.field}`).join();
}

/** As in `Insert ";"`. */
export function fixTitleOf({ start, end, text }: Edit, source: string): string {
  const quoted = (own: string): string => JSON.stringify(shortened(own.trim() || own, 30));
  if (start === end) return `Insert ${quoted(text)}`;
  const old = quoted(source.slice(start, end));
  return text.trim() === "" ? `Delete ${old}` : `Replace ${old} with ${quoted(text)}`;
}
