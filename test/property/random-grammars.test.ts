import { beforeAll, describe, expect, test } from "vitest";
import { printGrammar } from "../reference/print.js";
import { moduleText } from "../support/load.js";
import { strictErrors } from "../support/strict.js";
import { caseFor } from "./cases.js";
import { MAX_REFUSED_SHARE, missingForms, reports, run } from "./run.js";

const GRAMMARS = 80;
const TYPED_GRAMMARS = 10;
const TIMEOUT = 180_000;

async function smallest(findings) {
  const texts = [];
  for await (const text of reports(findings, 2)) texts.push(text);
  return texts.join("\n\n");
}

describe("on random grammars", { timeout: TIMEOUT }, () => {
  let result;
  beforeAll(async () => {
    result = await run(1, GRAMMARS, ["reference", "tolerant"]);
  }, TIMEOUT);
  const isTolerant = ({ kind }) => kind.startsWith("parseTolerant");

  test("parse and parsePrefix agree with the reference", async () => {
    expect(await smallest(result.differences.filter((d) => !isTolerant(d)))).toBe("");
  });

  test("parseTolerant ends, never throws, and gives parse's value or first error", async () => {
    expect(await smallest(result.differences.filter(isTolerant))).toBe("");
  });

  test("the generator refuses few", async () => {
    const isMany = result.refusals.length > GRAMMARS * MAX_REFUSED_SHARE;
    expect(await smallest(isMany ? result.refusals : [])).toBe("");
  });

  test("every form occurs, with both valid and invalid inputs in plenty", () => {
    const inputs = result.accepted + result.rejected + result.dropped;
    expect(missingForms(result)).toEqual([]);
    expect(result.accepted / inputs).toBeGreaterThan(0.15);
    expect(result.rejected / inputs).toBeGreaterThan(0.15);
    expect(result.dropped / inputs).toBeLessThan(0.02);
  });

  test("the modules pass the strict compiler", async () => {
    const grammars = {};
    const files = {};
    for (let seed = 1; seed <= TYPED_GRAMMARS; seed++) {
      const name = `seed-${seed}.ts`;
      grammars[name] = printGrammar(caseFor(seed, { typed: true, newer: true }).grammar);
      files[name] = await moduleText(grammars[name]);
    }
    const errors = strictErrors(files);
    const blamed = Object.keys(files).filter((name) => errors.some((e) => e.includes(name)));
    expect(errors, blamed.map((name) => `${name}\n${grammars[name]}`).join("\n")).toEqual([]);
  });
});
