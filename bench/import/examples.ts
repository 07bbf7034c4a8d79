// The example grammars of PEG.js, and real files for them.

import { readText } from "../support/corpus.js";
import { inPackages, inProject } from "../support/paths.js";

export function exampleGrammar(name: "arithmetics" | "json" | "css" | "javascript"): string {
  return readText(inPackages("pegjs", "examples", `${name}.pegjs`));
}

/** The grammar reads CSS 2.1, which few packages still keep to. */
export function stylesheets(): string[] {
  return [
    inPackages("chevrotain", "diagrams", "diagrams.css"),
    inProject("bench", "import", "site.css"),
  ].map(readText);
}

/** The grammar reads ECMAScript 5, and takes exponential time over functions within functions. */
export function scripts(): string[] {
  const pegjs = [
    "compiler/opcodes",
    "compiler/passes/remove-proxy-rules",
    "grammar-error",
    "utils/classes",
  ];
  const protobufjs = ["index-light", "index-minimal", "message", "rpc", "util/pool", "verifier"];
  return [
    ...pegjs.map((name) => inPackages("pegjs", "lib", `${name}.js`)),
    ...protobufjs.map((name) => inPackages("protobufjs", "src", `${name}.js`)),
  ].map(readText);
}
