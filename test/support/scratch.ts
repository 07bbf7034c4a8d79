// One temporary folder for a whole run of the tests, removed when that ends.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), "gen-parser-"));
  provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true });
}
