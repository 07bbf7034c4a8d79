import type { Place } from "../grammar/source.js";

/** The text of a .peg file, which knows where each of its parts came from. */
export class Output {
  text = "";
  /** What was assumed where the source is silent. */
  readonly notes: string[] = [];
  private readonly origins: { offset: number; at: Place }[] = [];

  add(text: string, at?: Place): void {
    if (at) this.origins.push({ offset: this.text.length, at });
    this.text += text;
  }

  originOfLine(line: number): Place | undefined {
    const end = this.text.split("\n", line).join("\n").length;
    return this.origins.findLast(({ offset }) => offset <= end)?.at;
  }
}

/** Refuses a conversion from deep inside it. */
export class Unconvertible extends Error {
  readonly at: Place;

  constructor(at: Place, message: string) {
    super(message);
    this.at = at;
  }
}
