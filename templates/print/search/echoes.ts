// `%same`, which is written from its label.

import { isNode } from "../../nodes.js";
import type { Output, Print } from "../output.js";
import { firstPass } from "../print.js";
import { spacedText } from "../spacing.js";
import { isSet, putText } from "../verbs.js";

/** `print` writes a label whose value is not its text. */
export function putEcho(out: Output, value: unknown, print?: Print): void {
  const { job } = out;
  if (!isSet(value)) return;
  const isCopied = job.source !== "" && (out.pos >= 0 || !job.changed.has(value));
  if (isNode(value) && isCopied) putText(out, job.source.slice(value.start, value.end));
  else if (print) {
    const written = firstPass(job, value, print);
    putText(out, written ? spacedText(written) : "");
  } else if (typeof value === "string") putText(out, value);
}
