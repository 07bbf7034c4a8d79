// The TypeScript compiler takes half a second to load, so only grammars with user code pay for it.

import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

let compiler: typeof TsMorph | undefined;

export function loadCompiler(): typeof TsMorph {
  return (compiler ??= createRequire(import.meta.url)("ts-morph") as typeof TsMorph);
}

export function syntaxTreeOf(text: string): TsMorph.ts.SourceFile {
  const { ts } = loadCompiler();
  return ts.createSourceFile("code.ts", text, ts.ScriptTarget.ESNext, true);
}

export function nodesIn(node: TsMorph.ts.Node, found: TsMorph.ts.Node[] = []): TsMorph.ts.Node[] {
  found.push(node);
  node.forEachChild((child) => void nodesIn(child, found));
  return found;
}
