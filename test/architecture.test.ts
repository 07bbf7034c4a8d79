import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const STAGES =
  "grammar analysis project checks emit pipeline convert index tools lsp playground cli".split(" ");
const stageOf = (path) =>
  STAGES.indexOf(
    relative(SOURCE, path)
      .split(sep)[0]
      .replace(/\.[jt]s$/, ""),
  );

test("no import points against the pipeline", () => {
  const imports = globSync("**/*.ts", { cwd: SOURCE, absolute: true }).flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.\.?\/[\w./-]+\.js)"/g)].map(
      ([, path]) => [file, join(dirname(file), path)],
    ),
  );
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(([from, to]) => stageOf(to) < 0 || stageOf(to) > stageOf(from))).toEqual(
    [],
  );
});
