import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

export function inProject(...parts: string[]): string {
  return join(ROOT, ...parts);
}

export function inPackages(...parts: string[]): string {
  return inProject("node_modules", ...parts);
}

/** Grammars with parsers that were written by hand for them. They are not part of the project. */
export function inModels(name: string): string {
  return inProject("..", "shared", "model", name);
}
