// Chance seldom makes two texts agree, so `%same` and `%times` are made to fit their labels.

import { mentions } from "../../analysis/code/user-code.js";
import { codeOf } from "../../analysis/terms/ir.js";
import { write, type Draft } from "./draft.js";

export function matchLabels(root: Draft): void {
  const drafts = inOrder(root);
  for (const draft of drafts.filter(({ term }) => term.kind === "repeat" && codeOf(term))) {
    const count = labelsReadBy(draft).find((label) => /^\d+$/.test(write(label).text));
    if (count) Object.assign(count, { text: String(draft.parts.length), parts: [] });
  }
  for (const draft of drafts.filter(({ term }) => term.kind === "same")) {
    const [label] = labelsReadBy(draft);
    draft.text = label ? write(label).text : "";
  }
}

/** The labels to a draft's left that its code names, nearest first. */
function labelsReadBy(reader: Draft): Draft[] {
  const code = codeOf(reader.term);
  const found: Draft[] = [];
  for (let own = reader; code && own.parent && own.parent.term.kind !== "call"; own = own.parent) {
    const { parts } = own.parent;
    const earlier = parts.slice(0, parts.indexOf(own)).flatMap((part) => inOrder(part, false));
    const labels = earlier.filter(({ term }) => term.kind === "bind" && mentions(code, term.name));
    found.push(...labels.toReversed());
  }
  return found;
}

function inOrder(root: Draft, entersRules = true): Draft[] {
  const found: Draft[] = [];
  const pending = [root];
  for (let draft = pending.pop(); draft; draft = pending.pop()) {
    found.push(draft);
    if (entersRules || draft.term.kind !== "call") pending.push(...draft.parts.toReversed());
  }
  return found;
}
