import { parse, type Options, type Span, type StartRule } from "../api.js";
import { ParseError } from "../errors.js";
import type { OwnOptions, StartRules } from "../generated.js";
import { isNode } from "../nodes.js";
import { MAIN_SKIPPING, Parser, Printer, type AnyNode, type Computed } from "../tree-generated.js";
import { Draft, REFUGES, type Placed } from "./draft.js";
import { findDifference, nodesBySpan, Original, spanKey } from "./original.js";
import { describeValue, Layout, Fallbacks, kindOf, type Fallback, type Start } from "./parts.js";

/** A value as `print` takes it: positions and computed fields may be left out. */
export type Printable<T> = T extends [infer First, infer Second]
  ? [Printable<First>, Printable<Second>]
  : T extends (infer Item)[]
    ? Printable<Item>[]
    : T extends object
      ? { [Key in keyof T as Key extends Unprinted<T> ? never : Key]: Printable<T[Key]> } & {
          [Key in keyof T as Key extends Unprinted<T> ? Key : never]?: T[Key];
        }
      : T;

type Unprinted<T, Place = Computed> =
  | keyof Span
  | (Place extends `${T extends { type: infer Name extends string } ? Name : ""}.${infer Key}`
      ? Key
      : never);

/**
 * Text that parses to an equal tree. With the `source` that the tree was parsed from, only what
 * was changed is written anew. Throws a TypeError for a tree that the grammar cannot express.
 */
export function print(
  node: Printable<AnyNode | StartRules[StartRule]>,
  options = {} as { source?: string | undefined } & OwnOptions,
): string {
  return new Printing(node, { ...options, maxDepth: Infinity } as Options).text(options.source);
}

const FALLBACKS: Fallback[] = ["spaces", "brackets", "optional text", 1, 2, 3, 4, 5, "afresh"];

/** From this many on, a fallback is first tried on all nodes of a kind, which keeps the time linear. */
const MAX_SINGLE_FALLBACKS = 4;

/** Why a draft does not parse to the tree. */
interface Flaw {
  message: string;
  /** The nodes near its place, and how much is still wrong from there on. */
  suspects: (Placed | null | undefined)[];
  remaining: number;
}

/** Writes drafts until one parses to the tree. */
class Printing {
  private readonly tree: unknown;
  private readonly options: Options;
  private readonly parser: Parser;
  private original: Original | null = null;

  constructor(tree: unknown, options: Options) {
    this.tree = tree;
    this.options = options;
    this.parser = new Parser("", options, false);
  }

  text(source: string | undefined): string {
    const { tree } = this;
    const printer = new Printer(this.parser, null, new Fallbacks(null));
    let { starts } = printer;
    if (source !== undefined) {
      const { start, root } = this.parseSource(source, starts);
      if (!findDifference(tree, root)) return source;
      this.original = new Original(tree, source, root, start, this.parser);
      starts = [start, ...starts.filter((other) => other !== start)];
    }
    // A node that no start rule gives is written all the same, but cannot be parsed again.
    const inner = [...printer.nodeTypes]
      .filter(([, type]) => isNode(tree) && tree.type === type)
      .map(([print]) => ({ rule: null, print, skipping: MAIN_SKIPPING }));
    const flaws: Flaw[] = [];
    for (const start of [...starts, ...inner]) {
      if (start.rule === null && flaws.some(({ suspects }) => suspects.length > 0)) break;
      const outcome = this.mended(start);
      if (typeof outcome !== "string") flaws.push(outcome);
      else return this.original?.isWhole && source?.[0] === "\uFEFF" ? `\uFEFF${outcome}` : outcome;
    }
    throw new TypeError(flaws.sort((a, b) => a.remaining - b.remaining)[0]?.message);
  }

  /** By the start rule that gives a root like the tree's, if there is one. */
  private parseSource(source: string, starts: Start[]): { start: Start; root: unknown } {
    const typeOf = (value: unknown): unknown => isNode(value) && value.type;
    const outcomes = [];
    for (const start of starts) {
      const root = this.parsed(source, start);
      if (!(root instanceof ParseError) && typeOf(root) === typeOf(this.tree))
        return { start, root };
      outcomes.push({ start, root });
    }
    const outcome = outcomes.find(({ root }) => !(root instanceof ParseError));
    if (outcome) return outcome;
    throw outcomes[0]?.root;
  }

  private parsed(text: string, { rule }: Start): unknown {
    try {
      return parse(text, { ...this.options, startRule: rule ?? undefined });
    } catch (thrown) {
      if (thrown instanceof ParseError) return thrown;
      throw thrown;
    }
  }

  private mended(start: Start): string | Flaw {
    let fallbacks = new Fallbacks(this.original);
    let outcome = this.attempt(start, fallbacks);
    mending: while (typeof outcome !== "string") {
      const suspects = outcome.suspects.flatMap((placed) => placed?.layout ?? []);
      const keys = new Set([
        ...(fallbacks.chosen.size < MAX_SINGLE_FALLBACKS
          ? []
          : suspects.map(({ value, path }) => kindOf(value, path))),
        ...suspects.map(({ value }) => value),
      ]);
      for (const fallback of new Set([
        ...[...fallbacks.chosen.values()].filter((own) => own !== "afresh"),
        ...FALLBACKS,
      ])) {
        for (const key of keys) {
          const more = new Fallbacks(this.original, new Map(fallbacks.chosen).set(key, fallback));
          const next = this.attempt(start, more);
          if (typeof next !== "string" && next.remaining >= outcome.remaining) continue;
          [fallbacks, outcome] = [more, next];
          continue mending;
        }
      }
      break;
    }
    return outcome;
  }

  private attempt(start: Start, fallbacks: Fallbacks): string | Flaw {
    const { tree, parser, original } = this;
    const root = new Layout(tree, start.print);
    new Printer(parser, original, fallbacks).layOut(root);
    if (root.state === "refused") {
      const { path, value, progress } = root.blame ?? { path: root.path, value: tree, progress: 0 };
      const message = `Cannot print ${path}: the grammar does not allow ${describeValue(value)} there`;
      return { message, suspects: [], remaining: 2 ** 40 - progress };
    }
    const draft = new Draft(root, parser, original, fallbacks);
    if (start.rule === null) return draft.text;
    return this.findFlaw(draft, start) ?? this.withStrays(draft, start);
  }

  private withStrays(draft: Draft, start: Start): string {
    for (const refuge of draft.strays.size > 0 ? REFUGES : []) {
      const text = draft.textWithStrays(refuge);
      if (!findDifference(this.tree, this.parsed(text, start))) return text;
    }
    return draft.text;
  }

  private findFlaw({ text, placed, pieces }: Draft, start: Start): Flaw | null {
    const flawAt = (index: number, path: string, reason: string, weight: number): Flaw => {
      const own = placed.at(index);
      const next = placed.find((other) => other.from >= (own?.to ?? 0) && other !== own);
      const around = [own, own?.parent, placed[index - 1], next, next?.parent, own?.parent?.parent];
      const remaining = weight + (index < 0 ? 1 : placed.length - index);
      return { message: `Cannot print ${path}: its text ${reason}`, suspects: around, remaining };
    };
    const parsed = this.parsed(text, start);
    if (parsed instanceof ParseError) {
      // The parser's stack is the limit of what can be checked, not of what can be printed.
      if (parsed.reason.includes("too deeply for the stack")) return null;
      const piece =
        pieces.find((own) => own.start + own.text.length > parsed.start) ?? pieces.at(-1);
      const { layout = placed[0]?.layout } = piece?.owner ?? {};
      const path = piece?.key[0] === "." ? layout?.pathOf(piece.key) : layout?.path;
      const index = placed.findIndex(({ end }) => end > parsed.start);
      return flawAt(index, path ?? "", `would not parse (${parsed.reason})`, 2 ** 32);
    }
    const difference = findDifference(this.tree, parsed);
    if (!difference) return null;
    const { node, field } = difference;
    const nodes = nodesBySpan(parsed);
    const isLost = ({ layout: { type }, start: from, end }: Placed): boolean =>
      type !== "" &&
      from < end &&
      !nodes.get(spanKey({ start: from, end }))?.some((own) => own.type === type);
    const index = placed.findIndex((own) => own.layout.value === node || isLost(own));
    const lost = placed[index]?.layout;
    const path =
      lost && lost.value !== node ? lost.path : node ? `${node.type}.${field}` : "the root";
    return flawAt(index, path, "would be read as another tree", 0);
  }
}
