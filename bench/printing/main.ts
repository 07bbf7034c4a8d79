// Measures `print` and `format`: their time beside `parse`, their size, and the layout of proto3.

import { Argument, Command } from "commander";
import { printMachine } from "../support/markdown.js";
import { run } from "../support/run.js";
import { Workspace } from "../support/workspace.js";
import { reportLayout } from "./layout.js";
import { reportScaling } from "./scaling.js";
import { reportSize } from "./size.js";
import { reportSpeed } from "./speed.js";

const PARTS = {
  speed: reportSpeed,
  size: reportSize,
  layout: reportLayout,
  scaling: reportScaling,
};

const { args } = new Command("bench:printing")
  .addArgument(new Argument("[parts...]", "all without it").choices(Object.keys(PARTS)))
  .parse();

await run(async () => {
  const workspace = new Workspace();
  printMachine(["prettier", "@bufbuild/buf", "google-proto-files"]);
  for (const [name, report] of Object.entries(PARTS))
    if (args.length === 0 || args.includes(name)) await report(workspace);
});
