// The printer's view of text in a grammar with %scanner, where only the scanner knows what a token is.

import { NO_MATCH } from "../base/characters.js";
import { ParseError } from "../base/errors.js";
import type { Skipping } from "../base/grammar.js";
import { countUpTo } from "../base/locate.js";
import { partOf } from "../base/pieces.js";
import type { StartRule } from "../base/types.js";
import type { Scanner } from "../print/lexer.js";
import { addPart, newPart, nextStart, refuse, type Job, type Output } from "../print/output.js";
import { putText } from "../print/verbs.js";
import { parse } from "./api.js";
import { TokenCursor } from "./cursor.js";
import { SCANS_INPUT } from "./generated.js";
import { scannedOnce, tokensOrNone } from "./rescanning.js";
import { spellingOfType } from "./spacing.js";

export abstract class TokenLexer extends partOf("Parser", TokenCursor) {
  declare skipping: Skipping;

  endOfToken(scanner: Scanner, text: string, pos: number): number {
    const token = tokensOrNone(text, this.options).find(({ offset }) => offset === pos);
    return token?.type === scanner ? pos + token.text.length : NO_MATCH;
  }

  /** Empty tokens count as part of the gap. */
  endOfGap(skipping: Skipping, text: string, pos: number): number {
    const { tokens, offsets } = scannedOnce(text, this.options);
    this.skipping = skipping;
    let index = countUpTo(offsets, pos - 1);
    for (let token = tokens[index]; token; token = tokens[++index])
      if (token.text !== "" && !this.skips(token)) return token.offset;
    return text.length;
  }
}

/** Whether a token's text is of its type shows when the whole is parsed again. */
export function putToken(out: Output, value: unknown, _token: Scanner): void {
  if (typeof value === "string") putText(out, value);
  else refuse(out, value);
}

export function putExample(out: Output, text: string, scanner: Scanner): void {
  const { job, pos } = out;
  const name = String(scanner);
  if (pos < 0) {
    addPart(out, newPart(`'${name}`, scanner === name ? spellingOfType(job, name) : text));
    return;
  }
  const { tokens, offsets } = scannedOnce(job.source, job.options);
  const near = tokens.slice(countUpTo(offsets, pos - 1), countUpTo(offsets, nextStart(out)));
  const token = near.find((token) =>
    scanner === name
      ? [token.type, ""].includes(name)
      : token.text.toLowerCase() === text.toLowerCase(),
  );
  if (token) addPart(out, newPart(`'${name}`, token.text));
  else out.failed = true;
}

export function commentLength({ options, source }: Job, run: string): number {
  if (/^\s/.test(run)) return 0;
  const found = [...scannedOnce(source, options).comments].filter((own) => run.startsWith(own));
  return Math.max(0, ...found.map((own) => own.trimEnd().length));
}

/** Line breaks and indentation are settled on pieces, which only the second pass has. */
export function firstPass(..._parts: unknown[]): Output | null {
  return null;
}

/** A scanner that is handed its tokens cannot read new text. */
export const UNCHECKED = new Error("The text cannot be scanned");

export function parsedOrError({ options, source }: Job, text: string, rule: StartRule): unknown {
  if (!SCANS_INPUT && text !== source) return UNCHECKED;
  try {
    return parse(text, { ...options, startRule: rule });
  } catch (thrown) {
    if (thrown instanceof ParseError) return thrown;
    if (source !== "" && text === source) throw thrown;
    const [reason = ""] = String(thrown).split("\n");
    return new ParseError(reason, text, { start: 0, end: 0 }, []);
  }
}

export function isBeyondChecking(parsed: unknown): boolean {
  if (parsed === UNCHECKED) return true;
  return parsed instanceof ParseError && parsed.reason.includes("too deeply for the stack");
}
