import { expect, test } from "vitest";
import { folderWith, lines, LIST, read, run, runWith, SILENT } from "./support.js";

const FILES = { "g.peg": LIST, "a.txt": "[a,[b ,c]]", "done.txt": "[a]\n", "bad.txt": "[a b]" };

test("format writes to standard output, with the layout that is asked for", async () => {
  const folder = folderWith(FILES);
  expect(await runWith({ input: "[a,b]" }, folder, "format", "g.peg", "-")).toEqual({
    ...SILENT,
    stdout: "[a, b]\n",
  });
  const { stdout } = await run(
    folder,
    "format",
    "g.peg",
    "a.txt",
    "--width",
    "10",
    "--indent",
    "4",
  );
  expect(stdout).toBe(lines("[", "    a,", "    [b, c]", "]"));
});

test("--check names the files that would change", async () => {
  expect(await run(folderWith(FILES), "format", "g.peg", "a.txt", "done.txt", "--check")).toEqual({
    status: 1,
    stdout: "",
    stderr: "a.txt is not formatted\n",
  });
});

test("--write leaves alone a file that does not parse", async () => {
  const folder = folderWith(FILES);
  const { status, stderr } = await run(folder, "format", "g.peg", "bad.txt", "a.txt", "--write");
  expect([status, stderr.split("\n")[0]]).toEqual([
    1,
    'bad.txt:1:4: error: Expected "," or "]" but found "b"',
  ]);
  expect([read(folder, "bad.txt"), read(folder, "a.txt")]).toEqual(["[a b]", "[a, [b, c]]\n"]);
});
