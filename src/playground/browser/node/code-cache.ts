// Stands for the file of this name in the page. The compiler comes as text, and is only evaluated
// for a grammar that has code.

import type * as Compiler from "../workers/compiler.js";

export const provided = {
  script: "",
  /** The files that the compiler can read, by path. */
  sources: {} as Record<string, string>,
};

export function requireLarge(): unknown {
  const { compilerWith } = new Function(
    `${provided.script}\nreturn compiler;`,
  )() as typeof Compiler;
  return compilerWith(() => provided.sources);
}
