// What the command hands to the page.

/** A grammar with all that it needs. Paths start from "/", which is no real folder. */
export interface Project {
  title: string;
  /** The grammar's files by path, its own first. */
  grammars: Record<string, string>;
  input: string;
  imported?: Imported;
}

/** The modules that a grammar's code imports. */
export interface Imported {
  /** What the compiler reads to know their types, by path. */
  sources: Record<string, string>;
  /** A script that sets `modules` to an object of them, by the name that they are imported with. */
  script: string;
}

/** The ids of the elements that carry data into the page; all but the first are gzip in base 64. */
export type Payload = "projects" | "generator" | "compiler" | "runner";
