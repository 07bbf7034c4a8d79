// Which values something reads, and which rules can be tokens because nothing needs more than text.

import { components, reachable } from "../../analysis/terms/graph.js";
import type { Scopes } from "./scopes.js";
import type * as tree from "./syntax.js";
import { childrenOf, constantMin, partsIn, runsCode, unwrapped, type Part } from "./tree.js";

export class Usage {
  readonly readRules: Set<tree.Rule>;
  readonly tokens = new Set<tree.Rule>();
  private readonly spelling = new Set<tree.Rule>();
  private readonly consuming = new Set<tree.Rule>();
  private readonly scopes: Scopes;

  constructor(rules: tree.Rule[], scopes: Scopes) {
    this.scopes = scopes;
    const callees = (rule: tree.Rule): tree.Rule[] => this.calledIn(rule.body);
    // A rule that the first one never reaches is there to be started from.
    const used = reachable(rules.slice(0, 1), callees);
    const called = new Set(
      rules.flatMap((rule) => callees(rule).filter((other) => other !== rule)),
    );
    const groups = components(rules, callees);
    const isRoot = (group: tree.Rule[]): boolean =>
      group.length > 1 || group.some((rule) => !called.has(rule));
    const starts = groups
      .filter(isRoot)
      .flat()
      .filter((rule) => !used.has(rule));
    this.readRules = reachable(
      [...rules.slice(0, 1), ...starts, ...rules.flatMap(({ body }) => this.readIn(body, false))],
      ({ body }) => this.readIn(body, true),
    );
    for (const rule of groups.flat()) {
      if (this.consumes(rule.body)) this.consuming.add(rule);
      if (this.givesText(rule.body)) this.spelling.add(rule);
      const isToken =
        rule !== rules[0] &&
        (this.spelling.has(rule) || !this.readRules.has(rule)) &&
        !partsIn(rule.body).some(runsCode) &&
        callees(rule).every((callee) => this.tokens.has(callee));
      if (isToken) this.tokens.add(rule);
    }
  }

  calledIn(part: Part): tree.Rule[] {
    return partsIn(part).flatMap((own) =>
      own.type === "Reference" ? [this.scopes.target(own)] : [],
    );
  }

  /** A label that nothing could read would make a node, so it goes. */
  keepsLabel(element: tree.Element, sequence: tree.Sequence, isRead: boolean): boolean {
    if (!element.label) return false;
    return (
      this.scopes.usedLabels.has(element) ||
      sequence.action !== null ||
      (isRead && sequence.elements.length > 1)
    );
  }

  /** The elements that make up the sequence's value. */
  results({ action, elements }: tree.Sequence, isRead: boolean): tree.Element[] {
    if (!isRead || action) return [];
    const picked = elements.filter((element) => element.picked);
    return picked.length > 0 ? picked : elements;
  }

  /** Whether every match is known to take some text. */
  consumes(part: Part): boolean {
    switch (part.type) {
      case "Literal":
        return !/^.(\\\n)*.i?$/.test(part.text);
      case "Class":
      case "Any":
        return true;
      case "Reference":
        return this.consuming.has(this.scopes.target(part));
      case "Choice":
        return part.alternatives.every((alternative) => this.consumes(alternative));
      case "Prefix":
      case "Suffix":
        return (part.op === "$" || part.op === "+") && this.consumes(part.body);
      case "Repeat":
        return constantMin(part) > 0 && this.consumes(part.body);
      default:
        return childrenOf(part).some((child) => this.consumes(child));
    }
  }

  private readIn(part: Part, isRead: boolean): tree.Rule[] {
    switch (part.type) {
      case "Reference":
        return isRead ? [this.scopes.target(part)] : [];
      case "Sequence": {
        const results = new Set(this.results(part, isRead));
        return part.elements.flatMap((element) =>
          this.readIn(element, results.has(element) || this.keepsLabel(element, part, isRead)),
        );
      }
      default:
        return childrenOf(part).flatMap((child, index) => {
          const isDropped = part.type === "Prefix" || (part.type === "Repeat" && index > 0);
          return this.readIn(child, isRead && !isDropped);
        });
    }
  }

  private givesText(wrapped: Part): boolean {
    const part = unwrapped(wrapped);
    if (part.type === "Choice") return part.alternatives.every((own) => this.givesText(own));
    if (part.type === "Reference") return this.spelling.has(this.scopes.target(part));
    if (part.type === "Prefix") return part.op === "$";
    return part.type === "Literal" || part.type === "Class" || part.type === "Any";
  }
}
