// The TypeScript compiler is slow to load, so only grammars with user code pay for it.

import type * as TsMorph from "ts-morph";
import { requireLarge } from "./code-cache.js";

let compiler: typeof TsMorph | undefined;

export function loadCompiler(): typeof TsMorph {
  return (compiler ??= requireLarge(import.meta.url, "ts-morph") as typeof TsMorph);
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
