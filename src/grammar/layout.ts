// The two places where the format cares about layout.

/** Whether only blanks and comments stand between `offset` and a line's start or a `;`. */
export function beginsLine(text: string, offset: number): boolean {
  let before = offset - 1;
  for (;;) {
    while (text[before] === " " || text[before] === "\t") before--;
    if (before < 3 || !text.startsWith("*/", before - 1)) break;
    const opening = text.lastIndexOf("/*", before - 3);
    if (opening < 0) break;
    if (text.slice(opening, before).includes("\n")) return true;
    before = opening - 1;
  }
  return before < 0 || text[before] === "\n" || text[before] === ";";
}

export function touchesPrevious(text: string, offset: number): boolean {
  return !/[\s/]/.test(text.charAt(offset - 1));
}
