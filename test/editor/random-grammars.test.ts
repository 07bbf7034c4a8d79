import { expect, test } from "vitest";
import { caseFor } from "../property/cases.js";
import { printGrammar } from "../reference/print.js";
import { moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";
import { checkSeeds } from "./properties.js";

const TIMEOUT = 180_000;

test("choices are exact, and highlights cover the text", { timeout: TIMEOUT }, async () => {
  const { faults, highlighted, nextTokens, choices } = await checkSeeds(1, 20);
  expect(faults.map(({ report }) => report).join("\n\n")).toBe("");
  expect(Math.min(highlighted, choices)).toBeGreaterThan(400);
  expect(nextTokens).toBeGreaterThan(150);
});

test("the modules pass the strict compiler", { timeout: TIMEOUT }, async () => {
  const files = {};
  for (let seed = 1; seed <= 6; seed++) {
    const grammar = printGrammar(caseFor(seed, { typed: true, newer: true }).grammar);
    files[`seed-${seed}.ts`] = await moduleText(grammar, { editor: true });
  }
  expect(strictErrors(files)).toEqual([]);
});
