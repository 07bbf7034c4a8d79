import { locate } from "./syntax.js";

export interface SourceFile {
  /** As shown in diagnostics; imports are resolved against it. */
  path: string;
  text: string;
}

export interface Place {
  file: SourceFile;
  start: number;
  end: number;
}

/** However a grammar was saved, the same text is analysed and quoted. */
export function sourceFile(path: string, text: string): SourceFile {
  return { path, text: text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n") };
}

export function textAt({ file, start, end }: Place): string {
  return file.text.slice(start, end);
}

export function placeWithin(at: Place, offset: number, length: number): Place {
  return { ...at, start: at.start + offset, end: at.start + offset + length };
}

export function lineAndColumn({ file, start }: Place): { line: number; column: number } {
  return locate(file.text, start);
}

/** Names `place` for a reader who is looking at `from`. */
export function describePlace(place: Place, from: Place): string {
  const { line } = lineAndColumn(place);
  return place.file === from.file ? `line ${line}` : `${place.file.path}:${line}`;
}
