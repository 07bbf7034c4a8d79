import { describe, expect, test } from "vitest";
import { folderWith, lines, LIST, preloading, read, refusal } from "./support.js";
import { launch, launchWith, ROOT, run, runWith, start } from "./support.js";

const folder = folderWith({ "g.peg": LIST, "good.txt": "[a]", "bad.txt": "[a b]" });

describe("calls", () => {
  test("--version is the package's", async () => {
    const { version } = JSON.parse(read(ROOT, "package.json"));
    expect(await launch(folder, "--version")).toEqual({
      status: 0,
      stdout: `${version}\n`,
      stderr: "",
    });
  });

  test.each(["parse", "test", "explain", "sample", "diagram", "import"])(
    "%s has help with examples",
    async (command) => {
      expect(await run(folder, command, "--help")).toEqual({
        status: 0,
        stdout: expect.stringContaining(`\nExamples:\n  gen-parser ${command} `),
        stderr: "",
      });
    },
  );

  test("--help loads neither the generator nor any library but commander", async () => {
    const hooks = `import { writeSync } from "node:fs";
      export const load = (url, context, next) => (writeSync(2, url + "\\n"), next(url, context));`;
    const nodeArgs = preloading(
      `import { register } from "node:module"; register(${JSON.stringify(preloading(hooks)[1])});`,
    );
    const { status, stdout, stderr } = await launchWith({ nodeArgs }, folder, "--help");
    expect([status, stdout]).toEqual([0, expect.stringContaining("\nExamples:\n")]);
    const loaded = stderr.split("\n").filter((url) => /^file:(?!.*\/commander\/)/.test(url));
    expect(loaded.map((url) => url.split("/").slice(-2).join("/")).toSorted()).toEqual([
      "analysis/edit-distance.js",
      "bin/gen-parser.js",
      "cli/additions.js",
      "cli/crashes.js",
      "cli/main.js",
      "cli/start.js",
      "cli/terminal.js",
      "code/code-cache.js",
    ]);
  });

  test("no arguments show the help, as a wrong call", async () => {
    expect(await launch(folder)).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/^Usage: gen-parser /),
    });
  });

  test.each([
    ["g.peg --chekc", "unknown option '--chekc' (Did you mean --check?)"],
    ["parse g.peg - --trase", "unknown option '--trase' (Did you mean --trace?)"],
    ["prase g.peg good.txt", "unknown command 'prase' (Did you mean parse?)"],
    ["explian", "unknown command 'explian' (Did you mean explain?)"],
    ["generate g.peg", "unknown command 'generate'; --help lists them"],
    ["g.peg p.ts", "unexpected argument 'p.ts'; give one grammar, and the output after -o"],
    ["parse g.peg", "missing required argument 'files'"],
    [
      "sample g.peg --count 1.5",
      "option '--count <number>' argument '1.5' is invalid. It must be a whole number.",
    ],
  ])("%s is refused", async (call, message) => {
    expect(await run(folder, ...call.split(" "))).toEqual(refusal(message));
  });
});

describe("streams", () => {
  const stream = { isTTY: true };
  const style = (code, text) => `\u001B[${code}m${text}\u001B[0m`;
  const reason = 'Expected "," or "]" but found "b"';

  test("a terminal gets colour and indented JSON", async () => {
    const { stdout, stderr } = await runWith({ stream }, folder, "parse", "g.peg", "bad.txt");
    expect(stdout).toBe(`${JSON.stringify(JSON.parse(stdout), null, 2)}\n`);
    expect(stderr).toBe(
      lines(
        `${style(1, "bad.txt:1:4:")} ${style(31, "error:")} ${reason}`,
        "  1 | [a b]",
        `    |    ${style(31, "^")}`,
        `  ${style(32, "fix:")} insert "," at 1:3`,
      ),
    );
  });

  test("under NO_COLOR it gets a progress line, and no colour", async () => {
    const options = { stream, env: { NO_COLOR: "1" } };
    const { stderr } = await runWith(options, folder, "parse", "g.peg", "good.txt", "bad.txt");
    expect(stderr.split("\r\u001B[K")).toEqual([
      "",
      "1/2 good.txt",
      "",
      "2/2 bad.txt",
      lines(
        `bad.txt:1:4: error: ${reason}`,
        "  1 | [a b]",
        "    |    ^",
        '  fix: insert "," at 1:3',
        "2 files: 1 parsed, 1 with errors",
      ),
    ]);
  });

  test("a closed pipe ends the command quietly", async () => {
    const { child, ended } = start(folder, ["parse", "g.peg", "-"]);
    child.stdin.end(`[${"[a],".repeat(100_000)}a]`);
    child.stdout.once("data", () => child.stdout.destroy());
    const { status, stdout, stderr } = await ended;
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).not.toMatch(/\n$/);
  });
});
