import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonChunks } from "../../src/tools/json.js";

const written = (value, isIndented = false) => [...jsonChunks(value, isIndented)].join("");

test("writes what JSON.stringify writes", () => {
  const agrees = (value, isIndented) =>
    expect(written([value], isIndented)).toBe(
      `${JSON.stringify([value], null, isIndented ? 2 : 0)}\n`,
    );
  const values = fc.anything({ withDate: true, withNullPrototype: true, withUnicodeString: true });
  fc.assert(
    fc.property(values, fc.boolean(), (value, isIndented) => void agrees(value, isIndented)),
    { seed: 1 },
  );
});

test("writes what JSON.stringify cannot", () => {
  const shared = [1n];
  const value = { set: new Set([shared]), map: new Map([["a", shared]]) };
  value.self = value;
  expect(written(value)).toBe('{"set":[[1]],"map":[["a",[1]]],"self":"[Circular]"}\n');
});
