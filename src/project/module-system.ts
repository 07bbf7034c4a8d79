import { dirname } from "node:path";
import { manifestField, nearestFile } from "./folders.js";

/** "unstated" is a package with no "type": CommonJS to Node, though bundlers take both kinds. */
export type ModuleSystem = "module" | "commonjs" | "unstated";

/** How a JavaScript file at this path would be loaded. Outside any package, it is an ES module. */
export function moduleSystemAt(path: string): ModuleSystem {
  if (path.endsWith(".cjs")) return "commonjs";
  const manifest = nearestFile(dirname(path), "package.json");
  if (path.endsWith(".mjs") || manifest === null) return "module";
  const type = manifestField(manifest, "type");
  return type === "module" || type === "commonjs" ? type : "unstated";
}
