import { parse as parseSheet } from "postcss";

export function parse(source: string): unknown {
  return parseSheet(source, { map: false });
}
