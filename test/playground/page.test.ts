import { runInNewContext } from "node:vm";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { rowsOf } from "../../src/playground/browser/workers/rows.js";
import { folderWith, lines, read, refusal, run, SILENT } from "../cli/support.js";

const GRAMMAR = lines(
  "// </script><!--",
  '%import "../shared/words.peg"',
  '%code { import { shout } from "./shout.js"; }',
  "Shout = text:word { shout(text).trim() }",
);
const FILES = {
  "app/g.peg": GRAMMAR,
  "app/shout.ts": "export const shout = (text: string): string => text.toUpperCase();",
  "shared/words.peg": "token word = [a-z]+",
  "input.txt": "hey",
};

const payloadIn = (page, id) => new RegExp(`id="${id}">(.*?)</script>`, "s").exec(page)[1];

/** Runs one of the page's workers where, as in a browser, there is nothing of Node. */
function workerOf(page, id) {
  let listener, answer;
  const scope = {
    Blob,
    Response,
    DecompressionStream,
    TransformStream,
    TextDecoder,
    atob,
    performance,
  };
  scope.addEventListener = (_, own) => (listener = own);
  scope.postMessage = (reply) => answer(reply);
  Object.assign(scope, { self: scope, setTimeout, queueMicrotask });
  runInNewContext(gunzipSync(Buffer.from(payloadIn(page, id), "base64")).toString(), scope);
  return async (name, ...args) => {
    const reply = await new Promise((resolve) => {
      answer = resolve;
      listener({ data: { id: 0, name, args } });
    });
    if ("failure" in reply) throw new Error(reply.failure);
    return reply.result;
  };
}

test("the page holds all that a grammar needs, and its workers generate and run it", async () => {
  const folder = folderWith(FILES);
  const call = ["playground", "app/g.peg", "--input", "input.txt", "-o", "page.html"];
  expect(await run(folder, ...call)).toEqual(SILENT);
  const page = read(folder, "page.html");
  expect(page.includes(folder)).toBe(false);
  const [{ grammars, input, imported }] = JSON.parse(payloadIn(page, "projects"));
  expect(grammars).toEqual({
    "/app/g.peg": GRAMMAR,
    "/shared/words.peg": FILES["shared/words.peg"],
  });

  const [generator, runner] = [workerOf(page, "generator"), workerOf(page, "runner")];
  await generator("begin", payloadIn(page, "compiler"));
  const { problems, parser } = await generator("generate", grammars, imported.sources);
  expect([problems.length, parser.hasCode]).toEqual([0, true]);
  await runner("load", parser.script, imported.script, parser.tag);
  await runner("parse", input);
  expect(await runner("rows", { toggled: {}, caret: null })).toMatchObject([{ text: '"HEY"' }]);
  expect(await generator("diagram")).toContain('<section id="Shout">');
});

test("the page never replaces a file that it is made from", async () => {
  expect(
    await run(
      folderWith(FILES),
      "playground",
      "app/g.peg",
      "-o",
      "input.txt",
      "--input",
      "input.txt",
    ),
  ).toEqual(refusal("cannot write input.txt: it would replace input.txt, which is being read"));
});

test("a long list shows in groups, of which the caret's is open", () => {
  const items = Array.from({ length: 30_000 }, (_, start) => ({
    type: "Item",
    start,
    end: start + 1,
  }));
  const rows = rowsOf(items, "type", { toggled: {}, caret: 25_050 });
  expect(rows.length).toBeLessThan(700);
  expect(rows.filter(({ isCurrent }) => isCurrent)).toMatchObject([{ label: "25050", depth: 3 }]);
});
