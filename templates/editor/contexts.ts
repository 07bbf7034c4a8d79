// Turns a trail into highlights, each with the nodes around it.

import { ANY_CASE, OFFERED } from "./grammar.js";
import type { EditorParser } from "./parser.js";
import { STEP_CLASS, STEP_COMMENT, STEP_FIELD, STEP_MISTAKE } from "./trail.js";
import { STEP_NODE, STEP_TEXT } from "./trail.js";
import type { Context, Highlight } from "./types.js";

export function kindOfLiteral(text: string): "keyword" | "punctuation" {
  return /\p{L}/u.test(text) ? "keyword" : "punctuation";
}

const OFFERED_KINDS = new Map(OFFERED.map((name) => [name, { kind: kindOfLiteral(name), name }]));
const BY_LOWER_CASE = new Map(
  ANY_CASE.map((name) => [name.toLowerCase(), OFFERED_KINDS.get(name)]),
);

export function literalOf(text: string): Pick<Highlight, "kind" | "name"> | undefined {
  return OFFERED_KINDS.get(text) ?? BY_LOWER_CASE.get(text.toLowerCase());
}

/** Makes each context once, so that the tokens in like places share it. */
class Nest {
  readonly context: Context | null;
  private nodes: Map<string, Nest> | undefined;
  private fields: Map<string, Nest> | undefined;

  constructor(context: Context | null) {
    this.context = context;
  }

  inNode(node: string): Nest {
    this.nodes ??= new Map();
    const known = this.nodes.get(node);
    const nest = known ?? new Nest({ node, field: null, parent: this.context });
    if (!known) this.nodes.set(node, nest);
    return nest;
  }

  inField(field: string): Nest {
    if (this.context?.field !== null) return this;
    this.fields ??= new Map();
    const known = this.fields.get(field);
    const nest = known ?? new Nest({ ...this.context, field });
    if (!known) this.fields.set(field, nest);
    return nest;
  }
}

/** The highlights that end after `from`, the last first, each moved by `shift`. */
export function highlightsIn(reader: EditorParser, from: number, shift = 0): Highlight[] {
  const found: Highlight[] = [];
  const outermost = new Nest(null);
  const [nests, starts, ends] = [[outermost], [-1], [Infinity]];
  let depth = 0;
  /** What is known of the next text that is met, and the start of the last one. */
  let [role, roleName, limit] = [STEP_TEXT, "", Infinity];
  reader.trail.retrace(reader.step, (kind, name, start, end) => {
    if (kind > STEP_FIELD) return false;
    while ((starts[depth] ?? -1) > start) depth--;
    const nest = nests[depth] ?? outermost;
    if (kind >= STEP_NODE) {
      nests[++depth] = kind === STEP_NODE ? nest.inNode(name) : nest.inField(name);
      starts[depth] = start;
      ends[depth] = end;
    } else if (kind > STEP_COMMENT) {
      role = kind;
      roleName = name;
    } else if (end <= from) return true;
    else if (kind === STEP_TEXT) {
      addText(Math.max(start, from), end, nest.context);
      role = STEP_TEXT;
    } else if (end <= limit) {
      // The comments after a token are logged with it, and again where skipping changes.
      let outer = depth;
      while ((ends[outer] ?? Infinity) <= start) outer--;
      add("comment", "comment", Math.max(start, from), end, nests[outer]?.context ?? null);
    }
    return false;
  });
  return found;

  function addText(start: number, end: number, context: Context | null): void {
    const next = role === STEP_CLASS && end === limit ? found[found.length - 1] : undefined;
    if (role === STEP_TEXT) {
      const text = reader.source.slice(start, end);
      const literal = literalOf(text);
      add(literal?.kind ?? kindOfLiteral(text), literal?.name ?? text, start, end, context);
    } else if (next?.name === roleName && next.context === context) {
      limit = start;
      next.start = start + shift;
    } else add(role === STEP_MISTAKE ? "error" : "token", roleName, start, end, context);
  }

  function add(
    kind: Highlight["kind"],
    name: string,
    start: number,
    end: number,
    context: Context | null,
  ): void {
    limit = start;
    found.push({ kind, name, start: start + shift, end: end + shift, context });
  }
}
