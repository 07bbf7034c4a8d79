import { pathToFileURL } from "node:url";

export interface LocatedError {
  reason: string;
  line: number;
  column: number;
  message: string;
  blame: { start: number; line: number; column: number };
  fix: { text: string } | null;
}

/** What the benchmarks use of a generated parser. */
export interface ParserModule {
  parse(source: string): unknown;
  parseTolerant?(source: string): { value: unknown; errors: LocatedError[] };
}

export async function load<Module = ParserModule>(path: string): Promise<Module> {
  return (await import(pathToFileURL(path).href)) as Module;
}

export async function loadTolerant(path: string): Promise<Required<ParserModule>> {
  const { parse, parseTolerant } = await load(path);
  if (parseTolerant === undefined) throw new Error("The parser exports no parseTolerant.");
  return { parse, parseTolerant };
}

export function accepts(parse: (source: string) => unknown, source: string): boolean {
  try {
    parse(source);
    return true;
  } catch {
    return false;
  }
}
