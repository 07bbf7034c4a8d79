// Other notations allow names that a .peg file does not.

const VALID = /^[A-Za-z_]\w*$/;

export class Names {
  private readonly taken: Set<string>;
  private readonly refused: string[];
  private readonly given = new Map<string, string>();

  /** `existing` keep their spelling, unless invalid or `refused`, and nothing else gets it. */
  constructor(existing: Iterable<string>, refused: string[] = []) {
    this.refused = refused;
    this.taken = new Set(existing);
  }

  spelling(name: string): string {
    return VALID.test(name) && !this.refused.includes(name) ? name : this.fresh(name);
  }

  /** A valid name like `wanted` that nothing else has; the same one each time. */
  fresh(wanted: string): string {
    const known = this.given.get(wanted);
    if (known !== undefined) return known;
    const name = this.another(wanted);
    this.given.set(wanted, name);
    return name;
  }

  /** A valid name like `wanted` that nothing else has; a new one each time. */
  another(wanted: string): string {
    const base = wanted
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .replace(/(?!\w)\p{L}/gu, (letter) => `u${letter.codePointAt(0)?.toString(16)}`)
      .replace(/\W+/g, "_");
    let name = base;
    for (let suffix = 2; this.taken.has(name); suffix++) name = `${base}_${suffix}`;
    this.taken.add(name);
    return name;
  }
}
