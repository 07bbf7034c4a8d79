// Runs the command in a process that it has to itself.

import { keepCompiledCode } from "../analysis/code/code-cache.js";
import { guardProcess } from "./crashes.js";
import { main } from "./main.js";

guardProcess();
keepCompiledCode();
await main(process.argv.slice(2));
