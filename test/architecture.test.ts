import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";

/** In each folder, a part imports only from those before it. */
const ORDERS = {
  src: "grammar analysis project checks emit pipeline convert index tools lsp playground cli",
  "src/analysis": "edit-distance code terms values facts plan analyse tree-shapes layout",
  "src/emit":
    "code names support user-code tokens scanned types parser recovery tree printer walker " +
    "formatter editor module javascript format",
  templates: "base parser recovery api tree-generated nodes walker print scanned format editor",
};
/** These hold only types, which stand for what later parts provide. */
const DECLARATIONS = /(context|tree-generated)\.[jt]s$/;

test.each(Object.entries(ORDERS))("no import in %s points against the pipeline", (name, order) => {
  const folder = fileURLToPath(new URL(`../${name}`, import.meta.url));
  const partOf = (path) =>
    relative(folder, path)
      .split(sep)[0]
      .replace(/\.[jt]s$/, "");
  const rankOf = (path) => order.split(" ").indexOf(partOf(path));
  const imports = globSync("**/*.ts", { cwd: folder, absolute: true })
    .flatMap((file) =>
      [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.\.?\/[\w./-]+\.js)"/g)].map(
        ([, path]) => [file, join(dirname(file), path)],
      ),
    )
    .filter((ends) => partOf(ends[1]) !== ".." && !ends.some((path) => DECLARATIONS.test(path)));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(([from, to]) => rankOf(to) < 0 || rankOf(to) > rankOf(from))).toEqual([]);
});
