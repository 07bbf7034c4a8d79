// Trees as a caller sees them, judged without any of the printer's own code.
import { isDeepStrictEqual } from "node:util";
import { findNodeFacts } from "../../src/tools/fixtures/nodes.js";

export interface Subject {
  parse(source: string, options?: object): any;
  print(node: any, options?: object): string;
  isComputed(type: string | null, key: string): boolean;
}

export function subjectOf(module, program): Subject {
  return {
    parse: module.parse,
    print: module.print,
    isComputed: findNodeFacts(program).isComputed,
  };
}

/** A copy without positions and computed fields. */
export function bare(subject: Subject, value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => bare(subject, item));
  const isKept = ([key]) =>
    key !== "start" && key !== "end" && !subject.isComputed(value.type ?? null, key);
  const entries = Object.entries(value).filter(isKept);
  return Object.fromEntries(entries.map(([key, field]) => [key, bare(subject, field)]));
}

export function parsesTo(subject: Subject, text: string, tree, options = {}): boolean {
  return isDeepStrictEqual(bare(subject, subject.parse(text, options)), bare(subject, tree));
}

/** What is wrong with either round trip; null if nothing is. */
export function roundTripFault(subject: Subject, source: string, options = {}): string | null {
  const tree = subject.parse(source, options);
  try {
    const text = subject.print(bare(subject, tree));
    if (!parsesTo(subject, text, tree, options)) return `another tree: ${JSON.stringify(text)}`;
    return subject.print(tree, { source }) === source ? null : "the source does not come back";
  } catch (error) {
    return String(error);
  }
}
