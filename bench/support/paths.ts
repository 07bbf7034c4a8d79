import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

export function inProject(...parts: string[]): string {
  return join(ROOT, ...parts);
}

export function inPackages(...parts: string[]): string {
  return inProject("node_modules", ...parts);
}
