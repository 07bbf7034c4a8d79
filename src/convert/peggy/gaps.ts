// The text between the parts of a Peggy grammar: space, comments and punctuation.

import type { Comment } from "../read.js";
import type { Span } from "./syntax.js";

export class Gaps {
  private readonly text: string;
  private readonly comments: Map<number, Comment>;

  constructor(text: string, comments: Comment[]) {
    this.text = text;
    this.comments = new Map(comments.map((comment) => [comment.start, comment]));
  }

  /** The gap as a .peg file has it. A rule that needs a `;` gets it from its writer. */
  between(start: number, end: number): string {
    const respell = (char: string): string => {
      if (char === "/") return "|";
      if (char === ";") return "";
      if (char === "\u2028" || char === "\u2029") return "\n";
      return /[^\S\t\n]/.test(char) ? " " : char;
    };
    return this.pieces(start, end)
      .map((piece) => (typeof piece === "string" ? respell(piece) : piece.text))
      .join("");
  }

  /** Just the comments of a stretch that is written anew. */
  commentsIn(start: number, end: number): string {
    return this.pieces(start, end)
      .filter((piece) => typeof piece !== "string")
      .map(({ text }) => (text.startsWith("//") ? `${text}\n` : `${text} `))
      .join("");
  }

  joined<Part extends Span>(parts: Part[], write: (part: Part) => string): string {
    return parts
      .map((part, index) => {
        const previous = parts[index - 1];
        return (previous ? this.between(previous.end, part.start) || " " : "") + write(part);
      })
      .join("");
  }

  private pieces(start: number, end: number): (string | Comment)[] {
    const pieces: (string | Comment)[] = [];
    for (let offset = start; offset < end;) {
      const comment = this.comments.get(offset);
      pieces.push(comment ?? this.text.charAt(offset));
      offset = comment?.end ?? offset + 1;
    }
    return pieces;
  }
}
