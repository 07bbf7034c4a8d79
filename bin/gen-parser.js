#!/usr/bin/env node
import { guardProcess } from "../dist/src/cli/crashes.js";
import { main } from "../dist/src/cli/main.js";

guardProcess();
await main(process.argv.slice(2));
