// Turns the reader's tree into the grammar model.

import { commentAbove, proseOf } from "./comments.js";
import type { Diagnostics } from "./diagnostics.js";
import { classAt, stringAt } from "./escapes.js";
import { LIMITS } from "./limits.js";
import type * as model from "./model.js";
import { UNRESOLVED } from "./model.js";
import type { Place, SourceFile } from "./source.js";
import type * as tree from "./syntax.js";

const HINT_NAMES = {
  "%space": "space",
  "%tight": "tight",
  "%line": "line",
  "%wrap": "wrap",
} as const;

/** Thrown at the expression that lies beyond the limit of nesting. */
export class TooDeep extends Error {
  readonly at: Place;

  constructor(at: Place) {
    super();
    this.at = at;
  }
}

export class ModelBuilder {
  private readonly file: SourceFile;
  private readonly diagnostics: Diagnostics;
  private readonly offset: number;
  private depth = 0;

  /** `offset` is where in the file the tree's positions count from. */
  constructor(file: SourceFile, offset: number, diagnostics: Diagnostics) {
    this.file = file;
    this.offset = offset;
    this.diagnostics = diagnostics;
  }

  definition(node: tree.Definition): model.Definition {
    const at = this.place(node);
    switch (node.type) {
      case "Rule":
      case "Change":
        return this.rule(node);
      case "Skip": {
        const kind = node.keyword === "%skip" ? "skip" : "comment";
        return { kind, body: this.choice(node.body), at };
      }
      case "Word":
        return { kind: "word", chars: classAt(this.place(node.chars), this.diagnostics), at };
      case "Start":
        return { kind: "start", names: node.names.map((name) => this.name(name)), at };
      case "Import":
        return { kind: "import", path: this.string(node.path), at };
      case "CodeDirective": {
        const kinds = {
          "%code": "code",
          "%setup": "setup",
          "%state": "state",
          "%scanner": "scanner",
        } as const;
        return { kind: kinds[node.keyword], code: this.block(node.code), at };
      }
      case "Tokens":
        return { kind: "tokens", rules: node.tokens.map((token) => this.tokenType(token)), at };
      case "Tag":
        return { kind: "tag", name: this.name(node.name), at };
      case "Options":
        return { kind: "options", code: this.name(node.code), at };
      case "Untyped":
        return { kind: "untyped", at };
    }
  }

  private rule(node: tree.Rule | tree.Change): model.RuleDefinition {
    const { keyword, name, rest } = node.head;
    return {
      kind: "rule",
      name: this.name(name),
      isToken: keyword !== null,
      parameters: rest.parameters.map((parameter) => this.name(parameter)),
      description: (rest.description && this.string(rest.description)) || null,
      returns: rest.returns && this.name(rest.returns),
      skipping: rest.skipping && this.name(rest.skipping),
      body: this.choice(node.body),
      comment: proseOf(commentAbove(this.place(node))),
      change: node.type === "Rule" ? null : node.keyword === "%extend" ? "extend" : "override",
      at: this.place(node),
    };
  }

  /** A name in %tokens is a token rule that takes one token of that type. */
  private tokenType(node: tree.TokenType): model.RuleDefinition {
    const at = this.place(node);
    const elements: model.Expression[] = [{ kind: "scanned", type: node.name.text, at }];
    const ending = { right: false, nonassoc: false, action: null, node: null };
    return {
      kind: "rule",
      name: this.name(node.name),
      isToken: true,
      parameters: [],
      description: (node.description && this.string(node.description)) || null,
      returns: null,
      skipping: null,
      body: { kind: "choice", alternatives: [{ kind: "sequence", elements, ...ending, at }], at },
      comment: "",
      change: null,
      at,
    };
  }

  private choice(node: tree.Choice): model.ChoiceExpression {
    const alternatives = node.alternatives.map((sequence): model.SequenceExpression => ({
      kind: "sequence",
      elements: this.elements(sequence),
      right: sequence.grouping === "%right",
      nonassoc: sequence.grouping === "%nonassoc",
      action: sequence.action && this.block(sequence.action),
      node: sequence.node && this.name(sequence.node),
      at: this.place(sequence),
    }));
    return { kind: "choice", alternatives, at: this.place(node) };
  }

  /** Hints become notes on the elements beside them. */
  private elements(sequence: tree.Sequence): model.Expression[] {
    const elements: model.Expression[] = [];
    let hints: model.Hint[] = [];
    for (const node of sequence.elements) {
      if (node.type === "Hint") {
        hints.push({ name: HINT_NAMES[node.name], at: this.place(node) });
        continue;
      }
      const element = this.element(node);
      if (hints.length > 0) element.hints = { ...element.hints, before: hints };
      elements.push(element);
      hints = [];
    }
    const last = elements.at(-1);
    if (last && hints.length > 0) last.hints = { ...last.hints, after: hints };
    if (last) return elements;
    const at = this.place(sequence);
    const fix = "put it beside an element, as in (Statement %line)*";
    this.diagnostics.error(at, "A layout hint matches nothing, so it cannot stand alone", fix);
    return [{ kind: "literal", text: UNRESOLVED, ignoreCase: false, at }];
  }

  private element(node: Exclude<tree.Element, tree.Hint>): model.Expression {
    const at = this.place(node);
    switch (node.type) {
      case "Cut":
        return { kind: "cut", at };
      case "Failure":
        return { kind: "error", message: this.string(node.message), at };
      case "Update":
        return { kind: "update", code: this.block(node.code), at };
      case "Computed":
        return { kind: "computed", label: this.name(node.label), code: this.block(node.code), at };
      case "Labelled": {
        const body = this.operand(node.body);
        const label = node.label && this.name(node.label);
        const picked = node.picked !== null;
        return label || picked ? { kind: "labelled", body, label, picked, at } : body;
      }
    }
  }

  private operand(node: tree.Operand): model.Expression {
    const at = this.place(node);
    if (this.depth++ > LIMITS.grammarNesting) throw new TooDeep(at);
    const expression = this.operandAt(node, at);
    this.depth--;
    return expression;
  }

  private operandAt(node: tree.Operand, at: Place): model.Expression {
    switch (node.type) {
      case "Predicate":
        return { kind: "predicate", code: this.block(node.code), negated: node.op === "!", at };
      case "Repeat": {
        const body = this.operand(node.body);
        if (node.op === "?") return { kind: "optional", body, at };
        return { kind: "repeat", body, ...boundsOf(node.op), separator: null, at };
      }
      case "Prefix": {
        const body = this.operand(node.body);
        if (node.op === "$") return { kind: "text", body, at };
        return { kind: "lookahead", body, negated: node.op === "!", at };
      }
      case "Separated": {
        const [body, separator] = [this.operand(node.body), this.operand(node.separator)];
        return {
          kind: "repeat",
          body,
          min: node.op === "**" ? 0 : 1,
          max: Infinity,
          separator,
          at,
        };
      }
      case "Trailing": {
        const body = this.operand(node.body);
        if (body.kind === "repeat" && body.separator) return { ...body, trailing: true, at };
        const word = { ...at, start: at.end - "%trailing".length };
        const fix = 'put it straight after the separator, as in Item ** "," %trailing';
        this.diagnostics.error(word, "Only a list with ** or ++ can be %trailing", fix);
        return body;
      }
      case "Times":
        return { kind: "times", body: this.operand(node.body), code: this.block(node.count), at };
      case "Same":
        return { kind: "same", label: this.name(node.label), at };
      case "Except": {
        const [body, excluded] = [this.operand(node.body), this.operand(node.excluded)];
        return { kind: "except", body, excluded, at };
      }
      case "Described": {
        const description = this.string(node.description);
        return { kind: "described", body: this.operand(node.body), description, at };
      }
      case "Recover": {
        const until = node.until && this.operand(node.until);
        return { kind: "recover", body: this.operand(node.body), until, at };
      }
      case "Indented": {
        const body = this.operand(node.body);
        const indent = { ...at, start: at.end - "%indent".length };
        return { ...body, hints: { indent } };
      }
      case "Reference": {
        const args = node.args.map((arg) => this.choice(arg));
        return { kind: "reference", name: node.name.text, args, at };
      }
      case "Group":
        return { kind: "group", body: this.choice(node.body), at };
      case "Literal": {
        const ignoreCase = node.literal.endsWith("i");
        const text = this.string({ start: node.start, end: node.end - Number(ignoreCase) });
        return { kind: "literal", text, ignoreCase, at };
      }
      case "Class":
        return { kind: "class", chars: classAt(at, this.diagnostics), at };
    }
  }

  private name(node: tree.Span & { text: string }): model.Name {
    return { text: node.text, at: this.place(node) };
  }

  private block({ text, start, end }: tree.Block): model.Code {
    return { text: text.slice(1, -1), at: this.place({ start: start + 1, end: end - 1 }) };
  }

  private string(node: tree.Span): string {
    return stringAt(this.place(node), this.diagnostics);
  }

  private place({ start, end }: tree.Span): Place {
    return { file: this.file, start: this.offset + start, end: this.offset + end };
  }
}

function boundsOf(quantifier: string): { min: number; max: number } {
  if (quantifier === "*") return { min: 0, max: Infinity };
  if (quantifier === "+") return { min: 1, max: Infinity };
  const [min = "", max = min] = quantifier.replace(/[{} ]/g, "").split(",");
  return { min: Number(min), max: max === "" ? Infinity : Number(max) };
}
