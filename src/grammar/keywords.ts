// The words that begin with %.

export const DIRECTIVES =
  "skip comment word start import code setup state options untyped tag scanner tokens override extend".split(
    " ",
  );

export const INSIDE_RULES =
  "as recover error update same times trailing right nonassoc space tight line wrap indent".split(
    " ",
  );

/** As in "%a, %b and %c". */
export function listed(keywords: string[]): string {
  return `%${keywords.slice(0, -1).join(", %")} and %${keywords.at(-1)}`;
}
