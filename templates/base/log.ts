// The log that a parser keeps of where chosen parts of the grammar have matched.

export interface Entry {
  id: number;
  start: number;
  end: number;
  previous: Entry | undefined;
  /** For a remembered result, it stands for the entries after the first of these, up to the second. */
  again: [Entry | undefined, Entry | undefined] | undefined;
}

/** The entries of a log in the order in which their parts ended: inner parts before outer ones. */
export function entriesOf(last: Entry | undefined): Entry[] {
  const entries: Entry[] = [];
  const pending: [Entry | undefined, Entry | undefined][] = [[last, undefined]];
  for (let range = pending.pop(); range; range = pending.pop()) {
    let [entry, first] = range;
    while (entry && entry !== first) {
      if (entry.again) {
        pending.push([entry.previous, first]);
        [first, entry] = entry.again;
      } else {
        entries.push(entry);
        entry = entry.previous;
      }
    }
  }
  return entries.reverse();
}
