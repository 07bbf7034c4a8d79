// What each name in a Peggy grammar stands for.

import { factsOf } from "../../analysis/code/user-code.js";
import type { Diagnostics } from "../../grammar/diagnostics.js";
import type { Code } from "../../grammar/model.js";
import type { Place, SourceFile } from "../../grammar/source.js";
import type * as tree from "./syntax.js";
import { blocksOf, boundsOf, childrenOf, nameOf, type Part } from "./tree.js";

/** A piece of JavaScript, with the labels that it can see. */
export interface Script {
  code: Code;
  isInitializer: boolean;
  /** False for `{{ … }}`, which runs once and sees no helpers. */
  isPerParse: boolean;
  /** The visible labels that it reads. */
  labels: Set<string>;
  /** The other names that it uses without declaring them. */
  free: Set<string>;
}

export class Scopes {
  readonly rules = new Map<string, tree.Rule>();
  readonly scripts = new Map<tree.Block | tree.SharedBlock, Script>();
  readonly labelNames = new Set<string>();
  /** The elements whose label code or a count reads. */
  readonly usedLabels = new Set<tree.Element>();
  private readonly file: SourceFile;
  private readonly diagnostics: Diagnostics;

  constructor(grammar: tree.Grammar, file: SourceFile, diagnostics: Diagnostics) {
    this.file = file;
    this.diagnostics = diagnostics;
    for (const rule of grammar.rules) {
      const name = nameOf(rule.name);
      if (!this.rules.has(name)) this.rules.set(name, rule);
      else diagnostics.error(this.place(rule.name), `"${name}" is already defined`, "rename one");
    }
    for (const block of [grammar.shared, grammar.initializer])
      if (block) this.addScript(block, null);
    for (const { body } of grammar.rules) this.visit(body, new Map());
  }

  place({ start, end }: tree.Span): Place {
    return { file: this.file, start, end };
  }

  script(block: tree.Block | tree.SharedBlock): Script {
    return this.scripts.get(block) as Script;
  }

  target({ name }: tree.Reference): tree.Rule {
    return this.rules.get(nameOf(name)) as tree.Rule;
  }

  private visit(part: Part, outer: Map<string, tree.Element>): void {
    const visible = part.type === "Sequence" ? new Map(outer) : outer;
    for (const child of childrenOf(part)) {
      this.visit(child, visible);
      if (child.type !== "Element" || !child.label) continue;
      const name = nameOf(child.label);
      if (visible.has(name))
        this.diagnostics.error(
          this.place(child.label),
          `The label "${name}" is already defined`,
          "rename one",
        );
      visible.set(name, child);
      this.labelNames.add(name);
    }
    for (const block of blocksOf(part)) this.addScript(block, visible);
    if (part.type === "Repeat") this.checkBounds(part, visible);
    if (part.type === "Reference" && !this.rules.has(nameOf(part.name)))
      this.diagnostics.error(this.place(part), `There is no rule called "${nameOf(part.name)}"`);
    const picked =
      part.type === "Sequence" && part.action && part.elements.find((own) => own.picked);
    if (picked)
      this.diagnostics.error(
        this.place(picked),
        "A sequence cannot have both @ and an action",
        "replace the @ with a label",
      );
  }

  private checkBounds(repeat: tree.Repeat, visible: Map<string, tree.Element>): void {
    for (const bound of boundsOf(repeat)) {
      if (bound.type !== "Name") continue;
      const element = visible.get(nameOf(bound));
      if (element) this.usedLabels.add(element);
      else
        this.diagnostics.error(
          this.place(bound),
          `There is no label called "${nameOf(bound)}" before this count`,
        );
    }
  }

  private addScript(
    block: tree.Block | tree.SharedBlock,
    visible: Map<string, tree.Element> | null,
  ): void {
    const braces = block.type === "SharedBlock" ? 2 : 1;
    const at = this.place({ start: block.start + braces, end: block.end - braces });
    const code = { text: block.text.slice(braces, -braces), at };
    const isInitializer = visible === null;
    const { uses, declarations } = factsOf(code, isInitializer);
    const script: Script = {
      code,
      isInitializer,
      isPerParse: braces === 1,
      labels: new Set(),
      free: new Set(),
    };
    // `var` keeps the value of a label of the same name.
    const redeclared = declarations.filter(
      ({ name, isHoisted }) => isHoisted && visible?.has(name),
    );
    for (const { name } of [...uses, ...redeclared]) {
      const element = visible?.get(name);
      if (element) this.usedLabels.add(element);
      (element ? script.labels : script.free).add(name);
    }
    this.scripts.set(block, script);
  }
}

export function factsAbout({ code, isInitializer }: Script): ReturnType<typeof factsOf> {
  return factsOf(code, isInitializer);
}
