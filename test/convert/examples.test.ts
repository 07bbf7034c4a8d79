// The example grammars of PEG.js, over real files and over damaged ones.

import { expect, test } from "vitest";
import { exampleGrammar, scripts, stylesheets } from "../../bench/import/examples.js";
import { readText } from "../../bench/support/corpus.js";
import { inPackages } from "../../bench/support/paths.js";
import { compareWithPeggy, Random } from "./support.js";

const FRAGMENTS = [...`(){}[],;:"'\\/*.-+e0 \né😀`];

const manifests = ["peggy", "pegjs", "prettier", "esbuild"].map((name) =>
  readText(inPackages(name, "package.json")),
);

test.each([
  { name: "arithmetics", files: [], samples: ["2 * (3 + 4)", "10 / 4 - 1\n- ((7))", "1/0"] },
  {
    name: "json",
    files: manifests,
    samples: [String.raw`{"a": [1, -2.5e3, true, null], "\u00e9😀\n": {"": "\uD83D"}}`],
  },
  {
    name: "css",
    files: stylesheets(),
    samples: [
      String.raw`@import url(a.css) print; a > b.c:hover, #é[x~="😀"] { margin: -1em 50% !important }`,
    ],
  },
  {
    name: "javascript",
    files: scripts(),
    samples: [
      String.raw`for (var i = 0x1F; i--;) a.b[i](/[/]+/g, '😀\u0041', [, 1e3]) // end`,
      "x: switch (é) { case 1: break x\ndefault: try { new A } finally { b = c ? {d: 1} : !e } }",
    ],
  },
] as const)("$name gives Peggy's values and rejections", async ({ name, files, samples }) => {
  const random = new Random(1);
  const whole = [...files, ...samples];
  const damaged = random.times(150, 150, () => random.mutate(random.pick(samples), FRAGMENTS));
  const { accepted, differences } = await compareWithPeggy(exampleGrammar(name), [
    ...whole,
    ...damaged,
  ]);
  expect(differences).toEqual([]);
  expect(accepted.slice(0, whole.length)).toEqual(whole);
  expect(accepted.length).toBeLessThan(whole.length + damaged.length - 20);
});
