// The licences of the packages that a bundle holds, which must travel with it.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Takes esbuild's metafiles, whose paths start from the current folder. */
export function noticesFor(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap(
    (path) => /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].toSorted().map(noticeOf).join("\n");
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((own) => /^licen[cs]e/i.test(own));
  const text = file === undefined ? license : readFileSync(join(folder, file), "utf8");
  return `----- ${name} ${version} -----\n\n${text.trim()}\n`;
}
