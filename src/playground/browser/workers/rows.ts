// A value as the rows of an outline that folds. Only the rows that show are made, so a large tree
// costs no more than a small one.

import type { Span } from "../../../lsp/language/module.js";
import { isNode, partsOf } from "../../../lsp/language/nodes.js";

export interface Row {
  /** The index of each step from the root, as in "0.2.1". */
  path: string;
  depth: number;
  label: string;
  kind: "node" | "error" | "list" | "string" | "other";
  text: string;
  /** Its own place, or else that of the node around it. */
  span: Span | null;
  /** Null for a row with nothing inside. */
  isOpen: boolean | null;
  isCurrent: boolean;
}

export interface View {
  /** The rows that the reader has opened or closed, by path. */
  toggled: Record<string, boolean>;
  /** The node at this offset is made current, and those around it are opened. */
  caret: number | null;
}

type Part = [label: string, value: unknown];

const GROUP_SIZE = 100;
const ROWS_AT_FIRST = 200;
const MAX_DEPTH = 200;
const MAX_TEXT = 200;

/** A run of a long list's items. */
class Group {
  readonly parts: Part[];

  constructor(parts: Part[]) {
    this.parts = parts;
  }
}

export function rowsOf(root: unknown, tag: string, { toggled, caret }: View): Row[] {
  const current = caret === null ? null : pathTo(root, tag, caret);
  const rows: Row[] = [];
  add(["", root], "0", 0, null);
  return rows;

  function add([label, value]: Part, path: string, depth: number, around: Span | null): void {
    const parts = depth < MAX_DEPTH ? childrenOf(value, tag) : [];
    const leadsToCaret = `${current}.`.startsWith(`${path}.`);
    const isWanted = toggled[path] ?? (leadsToCaret || rows.length < ROWS_AT_FIRST);
    const isOpen = parts.length === 0 ? null : isWanted;
    const span = isNode(value) ? { start: value.start, end: value.end } : around;
    rows.push({
      path,
      depth,
      label,
      ...lookOf(value, tag),
      span,
      isOpen,
      isCurrent: path === current,
    });
    if (!isOpen) return;
    for (const [index, part] of parts.entries()) add(part, `${path}.${index}`, depth + 1, span);
  }
}

function childrenOf(value: unknown, tag: string): Part[] {
  const all = value instanceof Group ? value.parts : partsOf(value);
  const parts = isNode(value) ? all.filter(([key]) => ![tag, "start", "end"].includes(key)) : all;
  if (parts.length <= GROUP_SIZE) return parts;
  let size = GROUP_SIZE;
  while (parts.length > size * GROUP_SIZE) size *= GROUP_SIZE;
  return Array.from({ length: Math.ceil(parts.length / size) }, (_, index) => {
    const run = parts.slice(index * size, (index + 1) * size);
    return [`${run[0]?.[0]} … ${run.at(-1)?.[0]}`, new Group(run)];
  });
}

function lookOf(value: unknown, tag: string): Pick<Row, "kind" | "text"> {
  if (value instanceof Group) return { kind: "list", text: "" };
  if (Array.isArray(value)) return { kind: "list", text: `[${value.length || ""}]` };
  if (typeof value === "string") {
    const rest = value.length > MAX_TEXT ? "…" : "";
    return { kind: "string", text: JSON.stringify(value.slice(0, MAX_TEXT)) + rest };
  }
  if (
    typeof value !== "object" ||
    value === null ||
    value instanceof Date ||
    value instanceof RegExp
  )
    return { kind: "other", text: String(value).slice(0, MAX_TEXT) };
  const name = (value as Record<string, unknown>)[tag];
  if (isNode(value) && typeof name === "string")
    return { kind: name === "Error" ? "error" : "node", text: name };
  const maker = (Object.getPrototypeOf(value) as object | null)?.constructor.name ?? "Object";
  return { kind: "list", text: maker === "Object" ? "{…}" : maker };
}

/** The deepest node that holds the offset or ends at it; of two neighbours, the later. */
function pathTo(root: unknown, tag: string, caret: number): string | null {
  let found: { path: string; start: number } | undefined;
  const seen = new Set<unknown>();
  const pending: [unknown, string, number][] = [[root, "0", 0]];
  for (const [value, path, depth] of pending) {
    if (typeof value !== "object" || seen.has(value) || depth > MAX_DEPTH) continue;
    seen.add(value);
    if (isNode(value)) {
      if (caret < value.start || caret > value.end) continue;
      if (value.start >= (found?.start ?? 0)) found = { path, start: value.start };
    }
    for (const [index, [, part]] of childrenOf(value, tag).entries())
      pending.push([part, `${path}.${index}`, depth + 1]);
  }
  return found?.path ?? null;
}
