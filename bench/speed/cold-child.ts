// Prints how many milliseconds it takes to load a parser and parse one file. It imports nothing of
// the benchmark, which would warm the module loader up for one parser more than for another.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [module = "", file = ""] = process.argv.slice(2);
const [source, url] = [readFileSync(file, "utf8"), pathToFileURL(module).href];
const start = performance.now();
const { parse } = (await import(url)) as { parse(source: string): unknown };
parse(source);
console.log(performance.now() - start);
