// Random edits of parsed trees, and what must be true of the text that is printed after one.
import { Random } from "../../src/tools/sample/random.js";
import { bare, parsesTo, type Subject } from "./trees.js";

export const EDITS = ["rename", "replace", "insert", "delete", "move"] as const;

/** A field of a node. Fields of one kind can hold each other's values. */
interface Slot {
  node: any;
  key: string;
  kind: string;
}

/** The stretch of the source that an edit may change, and the node whose comments may go. */
interface Reach {
  start: number;
  end: number;
  removed?: { start: number; end: number };
  /** Text inside it that must stay all the same. */
  kept?: { start: number; end: number };
}

export interface Tally {
  checked: Record<string, number>;
  /** Edits that gave a tree which cannot be printed even without the source. */
  inexpressible: number;
  faults: string[];
}

const isNode = (value): boolean => typeof value?.type === "string";
const isList = (value): boolean => Array.isArray(value) && value.every(isNode);

function slotsIn(subject: Subject, value, slots: Slot[] = []): Slot[] {
  if (typeof value !== "object" || value === null) return slots;
  for (const [key, field] of Object.entries(value)) {
    if (["type", "start", "end"].includes(key) || subject.isComputed(value.type ?? null, key))
      continue;
    if (isNode(value)) slots.push({ node: value, key, kind: `${value.type}.${key}` });
    slotsIn(subject, field, slots);
  }
  return slots;
}

/** From the item before `from` to the one at `to`, or else to the edge of their parent. */
function between(node, items, from: number, to: number): Reach {
  return { start: items[from - 1]?.end ?? node.start, end: items[to]?.start ?? node.end };
}

/** Changes the tree in place; null if the edit does not suit the field. */
function edit(kind: string, { node, key }: Slot, donors: unknown[], random: Random): Reach | null {
  const value = node[key];
  const donor = random.pick(donors);
  if (kind === "rename" || kind === "replace") {
    const suits = kind === "rename" ? (own) => typeof own === "string" : isNode;
    if (donor === undefined || ![value, donor].every((own) => own === null || suits(own)))
      return null;
    node[key] = structuredClone(donor);
    return { start: node.start, end: node.end, removed: isNode(value) ? value : undefined };
  }
  if (!isList(value)) return null;
  const places = [...value.keys(), ...(kind === "insert" ? [value.length] : [])];
  const [at, to] = [random.pick(places), random.pick(places)];
  if (at === undefined || (kind === "insert" && !(isList(donor) && donor.length > 0))) return null;
  // A list that had one item may gain brackets on both sides of it.
  if (kind === "insert" && value.length === 1) {
    const [{ start, end }] = value;
    value.splice(at, 0, structuredClone(random.pick(donor)));
    return { start: node.start, end: node.end, kept: { start, end } };
  }
  const reach =
    kind === "move"
      ? between(node, value, Math.min(at, to), Math.max(at, to) + 1)
      : between(node, value, at, kind === "insert" ? at : at + 1);
  if (kind === "insert") value.splice(at, 0, structuredClone(random.pick(donor)));
  else if (kind === "move") value.splice(to, 0, ...value.splice(at, 1));
  else [reach.removed] = value.splice(at, 1);
  return reach;
}

function commentsIn(subject: Subject, text: string) {
  const comments = [];
  subject.parse(text, { onComment: (comment) => comments.push(comment) });
  return comments;
}

function faultOf(
  subject: Subject,
  source: string,
  tree,
  reach: Reach,
  text: string,
): string | null {
  if (!parsesTo(subject, text, tree)) return "it parses to another tree";
  // The gaps around the outermost node are next to its first and last items.
  const [start, end] = [
    reach.start === tree.start ? 0 : reach.start,
    reach.end === tree.end ? source.length : reach.end,
  ];
  // An operand or a list may gain or lose brackets, which stand just outside it.
  const before = source.slice(0, start).replace(/[\s({]*$/, "");
  const after = source.slice(end).replace(/^[\s)}]*/, "");
  const inner = reach.kept ? source.slice(reach.kept.start, reach.kept.end) : "";
  if (!text.startsWith(before) || !text.endsWith(after) || !text.includes(inner))
    return "text outside the edit changed";
  const { removed = { start: 0, end: 0 } } = reach;
  // A field that holds the text of several tokens brings its comments along.
  const inFields = commentsIn(subject, subject.print(bare(subject, tree))).map((own) =>
    own.text.trim(),
  );
  const texts = (comments) =>
    comments
      .map((comment) => comment.text.trim())
      .filter((own) => !inFields.includes(own))
      .sort()
      .join("\n");
  const kept = commentsIn(subject, source).filter(
    (own) => own.start < removed.start || own.start >= removed.end,
  );
  return texts(kept) === texts(commentsIn(subject, text)) ? null : "the comments changed";
}

/** Tries each kind of edit `rounds` times on each source. */
export function tryEdits(subject: Subject, sources: string[], rounds: number, seed = 1): Tally {
  const random = new Random(seed);
  const donors = new Map<string, unknown[]>();
  for (const source of sources) {
    for (const { node, key, kind } of slotsIn(subject, bare(subject, subject.parse(source)))) {
      if (!donors.get(kind)?.push(node[key])) donors.set(kind, [node[key]]);
    }
  }
  const tally: Tally = {
    checked: Object.fromEntries(EDITS.map((kind) => [kind, 0])),
    inexpressible: 0,
    faults: [],
  };
  for (const source of sources) {
    for (const kind of EDITS.flatMap((own) => Array(rounds).fill(own))) {
      const tree = subject.parse(source);
      const slots = slotsIn(subject, tree);
      let reach = null;
      for (let tries = 0; tries < 20 && !reach && slots.length > 0; tries++) {
        const slot = random.pick(slots);
        reach = edit(kind, slot, donors.get(slot.kind), random);
      }
      if (!reach || parsesTo(subject, source, tree)) continue;
      try {
        subject.print(bare(subject, tree));
      } catch (error) {
        if (!String(error).includes("Cannot print")) throw error;
        tally.inexpressible++;
        continue;
      }
      tally.checked[kind]++;
      let [text, fault] = ["", null];
      try {
        text = subject.print(tree, { source });
        fault = faultOf(subject, source, tree, reach, text);
      } catch (error) {
        fault = String(error);
      }
      if (fault)
        tally.faults.push(
          `${kind} at ${reach.start}..${reach.end}: ${fault}\n${JSON.stringify(source)}\n${JSON.stringify(text)}`,
        );
    }
  }
  return tally;
}
