// For "did you mean".

/** How many insertions, deletions, replacements and swaps of neighbours separate two words. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) : Infinity;
      const replace = at(i - 1, j - 1) - Number(a[i - 1] === b[j - 1]);
      row.push(1 + Math.min(at(i - 1, j), at(i, j - 1), replace, swap));
    }
  }
  return at(a.length, b.length);
}
