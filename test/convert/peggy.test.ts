import { expect, test } from "vitest";
import { CASES } from "./peggy-cases.js";
import { compareWithPeggy } from "./support.js";

test.each(CASES)("as Peggy does: $name", async ({ grammar, accepts, rejects = [] }) => {
  expect(await compareWithPeggy(grammar, [...accepts, ...rejects])).toEqual({
    accepted: accepts,
    differences: [],
  });
});
