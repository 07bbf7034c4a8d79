import { parse as parseScript } from "acorn";

export function parse(source: string): unknown {
  return parseScript(source, { ecmaVersion: 5 });
}
