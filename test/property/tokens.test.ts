import { expect, test } from "vitest";
import { compareOverTokens } from "./tokens.js";

test("text and its tokens give equal trees, comments and errors", { timeout: 60_000 }, async () => {
  const { grammars, accepted, rejected, differences } = await compareOverTokens(1, 16);
  expect(differences.join("\n\n")).toBe("");
  expect(grammars).toBeGreaterThan(10);
  expect(Math.min(accepted, rejected)).toBeGreaterThan(50);
});
