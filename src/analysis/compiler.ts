// The TypeScript compiler takes half a second to load, so only grammars with user code pay for it.

import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

let compiler: typeof TsMorph | undefined;

export function loadCompiler(): typeof TsMorph {
  return (compiler ??= createRequire(import.meta.url)("ts-morph") as typeof TsMorph);
}
