// The one place where bytes become text.

import { readFileSync } from "node:fs";

/** A file that cannot be used; the message says why, without the path. */
export class UnreadableFile extends Error {}

const REASONS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new UnreadableFile(fileErrorReason(error));
  }
  return decodeText(bytes);
}

export function fileErrorReason(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ""] ?? message;
}

/** UTF-8 or UTF-16, without its byte-order mark. Invalid bytes are refused, never replaced. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw new UnreadableFile("it is too large");
    const lines = validPrefix(bytes, encoding).split(/\r\n?|\n/);
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    const name = encoding === "utf-8" ? "UTF-8" : "UTF-16";
    throw new UnreadableFile(`${place} is not valid ${name}; save the file as UTF-8`);
  }
}

export function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows itself in the zero halves of its first two characters.
  if (bytes.length % 2 === 0 && first && second === 0 && third && fourth === 0) return "utf-16le";
  if (bytes.length % 2 === 0 && first === 0 && second && third === 0 && fourth) return "utf-16be";
  return "utf-8";
}

function validPrefix(bytes: Uint8Array, encoding: string): string {
  let text = "";
  for (let valid = 0, invalid = bytes.length + 1; invalid - valid > 1;) {
    const middle = Math.floor((valid + invalid) / 2);
    try {
      const decoder = new TextDecoder(encoding, { fatal: true });
      text = decoder.decode(bytes.subarray(0, middle), { stream: true });
      valid = middle;
    } catch {
      invalid = middle;
    }
  }
  return text;
}
