// Rewrites Peggy's expressions where they stand, so that their layout and comments stay.

import type { Diagnostics } from "../../grammar/diagnostics.js";
import { LIMITS } from "../../grammar/limits.js";
import type { Names } from "../names.js";
import { Unconvertible } from "../output.js";
import type { Gaps } from "./gaps.js";
import { constantRepeat, variableRepeat, type Repetition } from "./repeats.js";
import type { Scopes } from "./scopes.js";
import type { Scripts } from "./scripts.js";
import type * as tree from "./syntax.js";
import { convertClass, convertLiteral, type ConvertedClass } from "./terminals.js";
import {
  boundsOf,
  constantMin,
  constantRange,
  nameOf,
  partsIn,
  runsCode,
  unwrapped,
  type Part,
} from "./tree.js";
import type { Usage } from "./usage.js";

export interface Context {
  scopes: Scopes;
  usage: Usage;
  scripts: Scripts;
  gaps: Gaps;
  ruleNames: Names;
  diagnostics: Diagnostics;
}

const ANY: ConvertedClass = { text: ".", missesUnits: true, matchesPairs: true };

export class ExpressionWriter {
  /** The token that matches one code unit, once something needs it. */
  codeUnit: string | null = null;
  private readonly context: Context;
  /** Classes that nothing could tell from their code-point twins. */
  private readonly indifferent = new Set<Part>();

  constructor(context: Context) {
    this.context = context;
  }

  ruleBody(rule: tree.Rule): string {
    const { usage } = this.context;
    const isToken = usage.tokens.has(rule);
    const isRead = !isToken && usage.readRules.has(rule);
    return this.choice(rule.body, (sequence) => {
      const text = this.sequence(sequence, isRead);
      // Bare, it would be a node, whose fields could hide variables from the code inside it.
      const isNode = !isToken && !isRead && !sequence.action && sequence.elements.length > 1;
      const isHarmful = nameOf(rule.name) === "Error" || partsIn(sequence).some(runsCode);
      return isNode && isHarmful ? `(${text})` : text;
    });
  }

  private choice(
    { alternatives }: tree.Choice,
    write: (sequence: tree.Sequence) => string,
  ): string {
    return this.context.gaps.joined(alternatives, write);
  }

  private sequence(sequence: tree.Sequence, isRead: boolean): string {
    const { usage, scripts, gaps } = this.context;
    const { elements, action } = sequence;
    const results = new Set(usage.results(sequence, isRead));
    const labelled = new Set(elements.filter((own) => usage.keepsLabel(own, sequence, isRead)));
    // Without an action or an @, labels would be handed up to the sequence around this one.
    const marked = results.size > 0 || action ? results : new Set([...labelled].slice(0, 1));
    return gaps.joined([...elements, ...(action ? [action] : [])], (part) => {
      if (part.type === "Block") return scripts.convert(part);
      const mark = marked.has(part) && elements.length > 1 ? "@" : "";
      const label = part.label && labelled.has(part) ? `${this.label(part.label)}:` : "";
      const body = this.expression(part.body, results.has(part) || labelled.has(part));
      return gaps.commentsIn(part.start, part.body.start) + mark + label + body;
    });
  }

  private expression(part: tree.Prefixed, isRead: boolean): string {
    const { scopes, gaps, ruleNames, diagnostics } = this.context;
    switch (part.type) {
      case "Literal":
        return convertLiteral(scopes.place(part), diagnostics);
      case "Class":
        return this.characters(part, convertClass(scopes.place(part), diagnostics));
      case "Any":
        return this.characters(part, ANY);
      case "Reference":
        return ruleNames.spelling(nameOf(part.name));
      case "Group": {
        const body = this.choice(part.body, (sequence) => this.sequence(sequence, isRead));
        return (
          gaps.between(part.start, part.body.start) + body + gaps.between(part.body.end, part.end)
        );
      }
      case "Predicate":
        return gaps.commentsIn(part.start, part.code.start) + this.predicate(part, isRead);
      case "Prefix":
        return gaps.commentsIn(part.start, part.body.start) + this.prefixed(part, isRead);
      case "Suffix":
        if (!isRead && part.op !== "?") this.noteRun(part.body);
        return gaps.commentsIn(part.body.end, part.end) + this.operand(part.body, isRead) + part.op;
      case "Repeat":
        return this.repeat(part, isRead);
    }
  }

  /** Something that a suffix can follow. */
  private operand(part: tree.Prefixed, isRead: boolean): string {
    const text = this.expression(part, isRead);
    const isLoose =
      ["Prefix", "Suffix", "Repeat"].includes(part.type) || (part.type === "Predicate" && !isRead);
    return isLoose ? `(${text})` : text;
  }

  private predicate({ op, code }: tree.Predicate, isRead: boolean): string {
    const { scripts } = this.context;
    const test = op + scripts.convert(code);
    // In Peggy's predicates, text() is empty and location() is where the parser stands.
    if (!scripts.asksForPosition(code)) return isRead ? undefinedAfter(test) : test;
    return isRead ? undefinedAfter(`"" ${test}`) : `("" ${test})`;
  }

  private prefixed(part: tree.Prefix, isRead: boolean): string {
    const { scripts } = this.context;
    const { op, body } = part;
    if (op !== "$") this.indifferent.add(unwrapped(body));
    const isLoose =
      body.type === "Predicate" || (body.type === "Repeat" && body.separator !== null);
    let text = op + (isLoose ? this.operand(body, false) : this.expression(body, false));
    if (op === "$") return text;
    if (scripts.raisesWithin(part)) {
      const raise = `{ ${scripts.helper("raiseAgain")}() }`;
      text = op === "&" ? `(${text} | &${raise})` : `(${text} !${raise})`;
    }
    return isRead ? undefinedAfter(text) : text;
  }

  private repeat(part: tree.Repeat, isRead: boolean): string {
    const { scopes, scripts, gaps, usage } = this.context;
    const repetition: Repetition = {
      item: this.operand(part.body, isRead),
      separator: part.separator && this.separator(part.separator),
      isRead,
    };
    if (repetition.item.length > LIMITS.grammarLength)
      throw new Unconvertible(
        scopes.place(part),
        "These repetitions are nested too deeply to write out",
      );
    const inner = [part.body, ...boundsOf(part), ...(part.separator ? [part.separator] : [])];
    const comments = inner
      .map(({ end }, index) => gaps.commentsIn(end, inner[index + 1]?.start ?? part.end))
      .join("");
    const range = constantRange(part);
    if (range?.max === 0)
      throw new Unconvertible(scopes.place(part.count), "The largest count must be above 0");
    if (range) return comments + constantRepeat(repetition, range.min, range.max, scripts.names);

    const fields: string[] = [];
    const boundText = (bound: tree.Bound, field: string): string => {
      if (bound.type === "Integer") return String(Number(bound.text));
      if (bound.type === "Name") return this.label(bound);
      fields.push(`${scripts.names.fresh(field)}:${scripts.convert(bound)}`);
      return scripts.names.fresh(field);
    };
    const { count } = part;
    const least = count.type === "Range" ? count.min : count;
    const min = least ? boundText(least, count.type === "Range" ? "min" : "count") : "0";
    const max = count.type !== "Range" ? min : count.max ? boundText(count.max, "max") : "";
    const counter = `${scripts.helper("countRounds")}(${max ? `${min}, ${max}` : min})`;
    return (
      comments +
      variableRepeat(
        repetition,
        { fields, counter, min: constantMin(part), consumes: usage.consumes(part.body) },
        scripts.names,
      )
    );
  }

  private separator(choice: tree.Choice): string {
    const text = this.choice(choice, (sequence) => this.sequence(sequence, false));
    const [first, ...others] = choice.alternatives;
    const isBare = others.length === 0 && first?.elements.length === 1 && !first.action;
    const type = isBare ? first.elements[0]?.body.type : undefined;
    return type && ["Literal", "Class", "Reference", "Group"].includes(type) ? text : `(${text})`;
  }

  private characters(part: Part, { text, missesUnits, matchesPairs }: ConvertedClass): string {
    if (!missesUnits || (matchesPairs && this.indifferent.has(part))) return text;
    this.codeUnit = this.context.ruleNames.fresh("codeUnit");
    return `${this.codeUnit}<${text}>`;
  }

  /** A run such as `[^"]*` or `(!"end" .)*` stops at the same place, by units or by code points. */
  private noteRun(round: Part): void {
    const body = unwrapped(round);
    const elements =
      body.type === "Sequence" && !body.action ? body.elements.map(unwrapped) : [body];
    const isPlainGuard = (guard: Part): boolean => {
      const excluded = guard.type === "Prefix" && guard.op === "!" && unwrapped(guard.body);
      return (
        excluded &&
        excluded.type === "Literal" &&
        !/\\u/.test(excluded.text) &&
        excluded.text.length > 2
      );
    };
    const last = elements.pop();
    if (last && elements.every(isPlainGuard)) this.indifferent.add(last);
  }

  private label(name: tree.Name): string {
    return this.context.scripts.names.spelling(nameOf(name));
  }
}

function undefinedAfter(test: string): string {
  return `(${test} { undefined })`;
}
