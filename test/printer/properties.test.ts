// A small share of what scripts/check-printer.ts runs.
import { describe, expect, test } from "vitest";
import { walk } from "../../grammars/proto3.js";
import { googleProtoPaths, readIfProto3 } from "../../scripts/proto3-comparison.js";
import { EDITS, tryEdits } from "./edits.js";
import { PRINTABLE, provided } from "./provided.js";
import { tryRandomGrammars } from "./random.js";
import { parsesTo, roundTripFault } from "./trees.js";
import { VARIED, varied } from "./varied.js";

const SAMPLES = 25;
const TIMEOUT = 120_000;
const sum = (counts) => Object.values<number>(counts).reduce((total, count) => total + count);

const someFiles = () =>
  googleProtoPaths()
    .filter((_, index) => index % 800 === 0)
    .flatMap((path) => readIfProto3(path) ?? []);

describe("on samples", { timeout: TIMEOUT }, () => {
  const grammars = [
    ...PRINTABLE.map((name) => ({ name, open: provided })),
    ...VARIED.map((name) => ({ name, open: varied })),
  ];

  test.each(grammars)("$name survives round trips and edits", async ({ name, open }) => {
    const { subject, samples } = await open(name, SAMPLES);
    expect(samples).toHaveLength(SAMPLES);
    expect(samples.flatMap((source) => roundTripFault(subject, source) ?? [])).toEqual([]);
    const { checked, inexpressible, faults } = tryEdits(subject, samples, 1);
    expect(faults).toEqual([]);
    expect(inexpressible).toBeLessThan(sum(checked) / 4);
    if (PRINTABLE.includes(name)) expect(EDITS.filter((kind) => checked[kind] < 3)).toEqual([]);
  });

  test("a printer that gives the source back fails every edit", async () => {
    const { subject, samples } = await provided("json", SAMPLES);
    const print = (tree, options) => options?.source ?? subject.print(tree);
    const { checked, faults } = tryEdits({ ...subject, print }, samples, 1);
    expect(faults.length).toBeGreaterThan(SAMPLES);
    expect(faults).toHaveLength(sum(checked));
  });

  test("a printer that ignores the source fails most edits", async () => {
    const { subject, samples } = await provided("proto3", SAMPLES);
    const { checked, faults } = tryEdits(
      { ...subject, print: (tree) => subject.print(tree) },
      samples,
      1,
    );
    expect(faults.length).toBeGreaterThan(sum(checked) / 2);
  });
});

test(
  "real proto3 files keep every comment when all their bodies are reversed",
  { timeout: TIMEOUT },
  async () => {
    const { subject } = await provided("proto3", 1);
    const lines = (text) =>
      text
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean)
        .sort();
    for (const source of someFiles()) {
      const tree = subject.parse(source);
      walk(tree, { enter: (node) => "body" in node && node.body.reverse() });
      const text = subject.print(tree, { source });
      expect(text).not.toBe(source);
      expect(parsesTo(subject, text, tree)).toBe(true);
      expect(lines(text)).toEqual(lines(source));
    }
  },
);

test("real proto3 files survive round trips and edits", { timeout: TIMEOUT }, async () => {
  const { subject } = await provided("proto3", 1);
  const files = someFiles();
  expect(files.length).toBeGreaterThan(5);
  expect(files.flatMap((source) => roundTripFault(subject, source) ?? [])).toEqual([]);
  expect(tryEdits(subject, files, 1).faults).toEqual([]);
});

test(
  "random grammars never get wrong text, and a refusal only at a stated limit",
  { timeout: TIMEOUT },
  async () => {
    const { grammars, faults } = await tryRandomGrammars(1, 40);
    // Its unlabelled rules call each other, so a search for other text might never end.
    faults.push(...(await tryRandomGrammars(103, 1, false)).faults);
    expect(grammars).toBeGreaterThan(12);
    // Seed 26 drops comments that alone keep its tokens apart, which is a limit that the manual states.
    const refusals = faults.map(({ seed, fault }) => [seed, fault.split(":", 2).join(":")]);
    expect(refusals).toEqual([[26, "TypeError: Cannot print the root"]]);
  },
);
