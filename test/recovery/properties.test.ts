import { expect, test } from "vitest";
import { LANGUAGES } from "../../bench/recovery/languages.js";
import { DAMAGES, makeMutants } from "../../bench/recovery/mutants.js";
import * as chitchat from "../../grammars/chitchat.js";
import * as json from "../../grammars/json.js";
import * as ludus from "../../grammars/ludus.js";
import * as proto3 from "../../grammars/proto3.js";
import { brokenPromise, completePrefix } from "./promises.js";
import { tryRecovery } from "./random.js";

test.each(Object.entries({ json, proto3, chitchat, ludus }))(
  "in %s, fixes give valid input, spans nest, and prefixes are incomplete",
  (name, parser) => {
    const language = LANGUAGES[name];
    const files = language
      .files()
      .filter(({ text }) => text.length < 12_000)
      .slice(0, 8);
    const tally = { nodes: 0, fixed: 0, prefixes: 0 };
    const faults = [
      ...DAMAGES.flatMap((damage) =>
        makeMutants(language, files, damage, parser.parse, { seed: 5, count: 30 }),
      ).map(({ text }) => brokenPromise(parser, text, {}, tally)),
      completePrefix(parser, files[0].text, {}, tally, 7),
    ];
    expect(faults.filter(Boolean)).toEqual([]);
    expect(Math.min(...Object.values(tally))).toBeGreaterThan(20);
  },
);

test("the same holds on random grammars", async () => {
  const { faults, ...counts } = await tryRecovery(1, 20);
  expect(faults).toEqual([]);
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(10);
});
