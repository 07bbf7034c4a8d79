// The source that a tree was parsed from: which nodes stem from it, and which are as they were.

import type { Span } from "../api.js";
import { isNode, isObject, keysOf, nodesInside, type Fields, type TreeNode } from "../nodes.js";
import { MAIN_SKIPPING, Printer, type Parser } from "../tree-generated.js";
import { Fallbacks, Layout, type Part, type Start, type Token } from "./parts.js";
import { Precedent } from "./precedent.js";

/**
 * The node and field at which two trees first differ, positions and computed fields aside.
 * `isSame` may settle a pair of nodes below the top.
 */
export function findDifference(
  tree: unknown,
  parsed: unknown,
  isSame?: (node: TreeNode, other: unknown) => boolean,
): { node: TreeNode | null; field: string } | null {
  const pending = [{ node: null as TreeNode | null, field: "", own: tree, other: parsed }];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const { own = null, other } = pair;
    if (own === other) continue;
    if (!isObject(own) || !isObject(other) || own["type"] !== other["type"]) return pair;
    if (Array.isArray(own) ? own.length !== other["length"] : Array.isArray(other)) return pair;
    const node = isNode(own) ? own : null;
    if (node && isSame && pair.node) {
      if (!isSame(node, other)) return pair;
      continue;
    }
    if (!node && !Array.isArray(own) && Object.keys(own).some((key) => !(key in other)))
      return pair;
    const keys = keysOf(other);
    for (let index = keys.length - 1; index >= 0; index--) {
      const key = keys[index] ?? "";
      if (own[key] === other[key]) continue;
      const field = node ? key : pair.field;
      pending.push({ node: node ?? pair.node, field, own: own[key], other: other[key] });
    }
  }
  return null;
}

/** Each node once, parents before their children. */
function everyNode(tree: unknown): TreeNode[] {
  const found = new Set(nodesInside({ tree }));
  for (const node of found) for (const child of nodesInside(node)) found.add(child);
  return [...found];
}

/** One number for each span. */
export function spanKey({ start = NaN, end = NaN }: { start?: number; end?: number }): number {
  return (end * (end + 1)) / 2 + start;
}

/** The nodes with each span, outermost first. */
export function nodesBySpan(tree: unknown): Map<number, TreeNode[]> {
  const index = new Map<number, TreeNode[]>();
  for (const node of everyNode(tree)) {
    const span = spanKey(node);
    if (!index.get(span)?.push(node)) index.set(span, [node]);
  }
  return index;
}

export class Original {
  readonly text: string;
  readonly root: unknown;
  readonly lineBreak: string;
  readonly indent: string;
  /** Whether the tree takes the place of the whole source, rather than being a part of it. */
  readonly isWhole: boolean;
  private readonly parser: Parser;
  private readonly start: Start;
  private readonly reader: Printer;
  private readonly origins = new Map<unknown, TreeNode>();
  readonly unchanged = new Set<unknown>();
  private readonly readings = new Map<unknown, Precedent[]>();
  /** The root node, if it stays the root. The gaps around it count as its own. */
  private readonly outermost: unknown;
  // #if caseless
  readonly spelling: Spelling;
  // #end

  constructor(tree: unknown, text: string, root: unknown, start: Start, parser: Parser) {
    this.text = text;
    this.root = root;
    this.start = start;
    this.parser = parser;
    this.lineBreak = (/\r?\n/.exec(text) ?? /\r/.exec(text))?.[0] ?? "\n";
    this.indent = /^(?:\t| {2,8})(?=\S)/m.exec(text)?.[0] ?? "  ";
    this.reader = new Printer(parser, this, new Fallbacks(null));
    // #if caseless
    this.spelling = new Spelling(parser, () =>
      [start, ...everyNode(root)].flatMap(
        (origin) => this.readingsOf(origin)[0]?.layout.parts ?? [],
      ),
    );
    // #end
    const index = nodesBySpan(root);
    for (const node of everyNode(tree).reverse()) {
      const found = index.get(spanKey(node)) ?? [];
      const same = found.find((origin) => this.isSame(node, origin));
      const origin = same ?? found.find(({ type }) => type === node.type) ?? found.at(-1);
      if (origin) this.origins.set(node, origin);
      if (same) this.unchanged.add(node);
    }
    const isRebuilt = isNode(tree) && isNode(root) && tree.type === root.type;
    if (isRebuilt && !this.origins.has(tree)) this.origins.set(tree, root);
    const origin = this.origins.get(tree);
    this.isWhole = (origin ?? root) === root;
    const { start: from = 0, end = 0 } = origin ?? {};
    const isBare =
      parser.endOfGap(start.skipping, text, this.whole().start) >= from &&
      parser.endOfGap(start.skipping, text, end) === text.length;
    this.outermost = origin === root && isBare ? root : undefined;
  }

  originOf(value: unknown): TreeNode | undefined {
    return this.origins.get(value);
  }

  spanOf(origin: Fields): Span {
    return origin === this.outermost ? this.whole() : (origin as Fields & Span);
  }

  /** What a layout's value looked like in the source, by the same method if that can read it. */
  readingOf({ value, type, print, path }: Layout): Precedent | undefined {
    if (type === "") {
      const isRoot = path === "the root" && print === this.start.print && this.isWhole;
      return isRoot ? this.readingsOf(this.start)[0] : undefined;
    }
    const readings = this.readingsOf(this.origins.get(value));
    return readings.find(({ layout }) => layout.print === print) ?? readings[0];
  }

  /** Whether a node would be written by another alternative than the one that parsed it. */
  changesForm(layout: Layout): boolean {
    return (this.readingOf(layout)?.layout ?? layout).print !== layout.print;
  }

  /** Under an operator that has changed, an operand further down may come to need brackets. */
  keptSpan(layout: Layout): Span | null {
    const origin = this.origins.get(layout.value);
    if (!origin || layout.type === "" || !this.unchanged.has(layout.value)) return null;
    const isOperand = layout.precedence && this.readingOf(layout)?.layout.isOperator;
    return isOperand || this.changesForm(layout) ? null : this.spanOf(origin);
  }

  /** The ways in which a parsed node can be read; `start` stands for the whole source. */
  readingsOf(origin: unknown): Precedent[] {
    const { reader, start } = this;
    let readings = this.readings.get(origin);
    if (readings) return readings;
    const layouts = origin === start ? [new Layout(this.root, start.print)] : [];
    for (const [print, type] of reader.nodeTypes) {
      if (isObject(origin) && origin["type"] === type)
        layouts.push(new Layout(origin, print, type));
    }
    const isWhole = origin === start || origin === this.outermost;
    readings = layouts.flatMap((layout) => {
      const span = isWhole ? this.whole() : (origin as Span);
      if (!reader.read(layout, this.text, span, isWhole ? start.skipping : null)) return [];
      return new Precedent(layout, reader.brackets, this);
    });
    this.readings.set(origin, readings);
    return readings;
  }

  /** Where the comment at `pos` ends, or `pos` if there is none. What %skip takes may be one too. */
  commentEnd(pos: number, limit: number): number {
    const skips = (text: string): number => this.parser.endOfGap(MAIN_SKIPPING, text, 0);
    const char = this.text.charAt(pos);
    if (/\s/.test(char) || skips(`${char}x`) === 1) return pos;
    const run = this.text.slice(pos, limit);
    for (const { 0: lineBreak, index = 0 } of run.matchAll(/\r\n?|\n|$/g)) {
      const end = skips(run.slice(0, index) + (lineBreak && `${lineBreak}x`));
      if (end > 0 && end <= index + lineBreak.length)
        return pos + run.slice(0, end).trimEnd().length;
      if (end === 0 && skips(run) === 0) break;
    }
    return pos;
  }

  private whole(): Span {
    return { start: this.text.startsWith("\uFEFF") ? 1 : 0, end: this.text.length };
  }

  private isSame(node: TreeNode, origin: TreeNode): boolean {
    const isKept = (child: TreeNode, other: unknown): boolean =>
      this.unchanged.has(child) && this.origins.get(child) === other;
    return findDifference(node, origin, isKept) === null;
  }
}

/** How the source writes the keywords that may be in any case. */
class Spelling {
  private readonly parser: Parser;
  /** Put off until a keyword is written, since it reads the whole source. */
  private readonly sourceParts: () => Part[];
  private keywords: Map<string, string> | null = null;

  constructor(parser: Parser, sourceParts: () => Part[]) {
    this.parser = parser;
    this.sourceParts = sourceParts;
  }

  /** As the source has this keyword, or else in the case that all its others have. */
  of(token: Token): string {
    if (!this.isCaseless(token)) return token.text;
    const lower = token.text.toLowerCase();
    this.keywords ??= this.findKeywords();
    const known = this.keywords.get(lower);
    if (known) return known;
    const others = [...this.keywords];
    const style = CASE_STYLES.find((own) => others.every(([key, text]) => own(key) === text));
    return style && others.length > 0 ? style(lower) : token.text;
  }

  private findKeywords(): Map<string, string> {
    const tokens = this.sourceParts().flatMap((part) => {
      // A named token in a field is the author's word, not the grammar's.
      const isName =
        part.key[0] === "." && !(part.scanner instanceof RegExp && part.scanner.ignoreCase);
      return isName ? part.lead : [...part.lead, part];
    });
    const texts = tokens.filter((token) => this.isCaseless(token)).map(({ text }) => text);
    return new Map(texts.map((text) => [text.toLowerCase(), text]));
  }

  private isCaseless({ text, scanner }: Token): boolean {
    const forms = [text.toLowerCase(), text.toUpperCase()];
    const matches = (own: string): boolean =>
      scanner !== null && this.parser.endOfToken(scanner, own, 0) === own.length;
    return forms[0] !== forms[1] && forms.every(matches);
  }
}

const CASE_STYLES = [
  (lower: string) => lower,
  (lower: string) => lower.toUpperCase(),
  (lower: string) => lower.replace(/\p{L}/u, (first) => first.toUpperCase()),
];
