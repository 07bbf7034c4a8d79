// One method for each rule, and one for each alternative that makes a node.

import {
  termsIn,
  type Rule,
  type Sequence,
  type SkipMode,
  type Term,
  type TermOf,
} from "../../analysis/terms/ir.js";
import { handedUp, isComputed, labelsOf, type Label } from "../../analysis/values/labels.js";
import { namesOf } from "../../analysis/tree-shapes.js";
import { camelCase, subjectOf } from "../../analysis/terms/words.js";
import { NameSet } from "../names/names.js";
import { KEYWORDS } from "../../analysis/code/keywords.js";
import { namesIn, stringList, stringLiteral } from "../code/text.js";
import { isNodeSequence, type PrinterFacts } from "./facts.js";
import {
  closure,
  fill,
  fillerArgument,
  fillToken,
  roundsArgument,
  withSkipping,
} from "./fillers.js";
import { phrasePattern, scannerPattern } from "./patterns.js";

interface PrintMethod {
  name: string;
  code: string;
  /** The node that it writes. */
  type: string | null;
}

/** Where a term stands. */
interface Place {
  /** The labels of the node or plain object that is being written. */
  labels: Map<string, Label>;
  mode: SkipMode;
  isInLoop: boolean;
}

export function printMethodsOf(facts: PrinterFacts, rule: Rule): PrintMethod[] {
  return new MethodWriter(facts, rule).methods();
}

class MethodWriter {
  private readonly facts: PrinterFacts;
  private readonly rule: Rule;
  private readonly nodeMethods: PrintMethod[] = [];

  constructor(facts: PrinterFacts, rule: Rule) {
    this.facts = facts;
    this.rule = rule;
  }

  methods(): PrintMethod[] {
    const { facts, rule } = this;
    const { body, skipping } = rule;
    const place: Place = { labels: new Map(), mode: skipping, isInLoop: false };
    const setsMode = !rule.isToken && (skipping !== facts.mainSkipping || facts.switched.has(rule));
    const inMode = (statements: string[]): string[] =>
      setsMode ? withSkipping(skipping, statements) : statements;
    const verb = facts.needsContext(body) ? "text" : "token";
    const printing = rule.isToken
      ? [`this.${verb}(value, ${stringLiteral(rule.name)});`]
      : inMode(this.value(body, place));
    const filling = rule.isToken ? fillToken(facts, rule) : inMode(fill(facts, body, rule));
    const isNode = facts.nodeOf(rule) !== null && facts.canMatch(body);
    return [
      ...(isNode ? [] : [method(facts.printerOf(rule), printing, true)]),
      ...this.nodeMethods,
      method(facts.fillerOf(rule), filling, false),
    ];
  }

  /** The argument that tells a verb how to write a term's value. */
  private form(term: Term, place: Place): string {
    const texts = this.literalsOf(term);
    if (texts) return stringList(texts);
    if (!this.facts.detours.has(term)) {
      if (term.kind === "call" || term.kind === "left")
        return `this.${this.facts.printerOf(term.rule)}`;
      if (isNodeSequence(term)) return `this.${this.nodeMethod(term, place.mode)}`;
      const inner = wrappedBy(term);
      if (inner) return this.form(inner, place);
    }
    const statements = this.value(term, place);
    return closure(statements, usesValue(statements) ? "value" : "");
  }

  /** Statements that write `value` as a term's value. */
  private value(term: Term, place: Place): string[] {
    const statements = this.plainValue(term, place);
    return this.facts.detours.has(term) ? [`this.bracketed(${closure(statements)});`] : statements;
  }

  private plainValue(term: Term, place: Place): string[] {
    const either = (forms: string[]): string[] => [`this.either(value, ${forms.join(", ")});`];
    if (term.kind === "call" || term.kind === "left")
      return either([`this.${this.facts.printerOf(term.rule)}`]);
    if (this.literalsOf(term) || isNodeSequence(term)) return either([this.form(term, place)]);
    const inner = wrappedBy(term);
    if (inner) return this.value(inner, place);
    switch (term.kind) {
      case "choice":
      case "climb":
      case "optional":
        return either(this.options(term, place));
      case "repeat":
        return [`this.each(value, ${this.itemsArguments(term, place)});`];
      case "skipping":
        return withSkipping(term.mode, this.value(term.body, { ...place, mode: term.mode }));
      case "sequence":
        return this.sequence(term, place);
      default:
        return this.text(term, place);
    }
  }

  private options(term: Term, place: Place): string[] {
    const of = (part: Term): string[] => this.options(part, place);
    if (!this.facts.canMatch(term)) return [];
    if (this.literalsOf(term)) return [this.form(term, place)];
    if (term.kind === "choice") return [...new Set(term.alternatives.flatMap(of))];
    if (term.kind === "optional") return ["null", ...of(term.body)];
    if (term.kind === "described") return of(term.body);
    if (term.kind !== "climb") return [this.form(term, place)];
    return [...term.operators.map(({ body }) => body), term.operand].flatMap(of);
  }

  /** The texts that a term's value is one of; null if it may be something else. */
  private literalsOf(term: Term): string[] | null {
    if (!this.facts.canMatch(term)) return [];
    if (term.kind === "literal") return term.ignoreCase ? null : [term.text];
    if (["empty", "end", "lookahead", "predicate"].includes(term.kind)) return [""];
    if (term.kind === "text" && term.body.kind !== "sequence") return this.literalsOf(term.body);
    if (term.kind !== "choice") return null;
    const parts = term.alternatives.map((part) => this.literalsOf(part));
    return parts.includes(null) ? null : parts.flatMap((texts) => texts ?? []);
  }

  private text(term: Term, { mode }: Place): string[] {
    const body = term.kind === "text" ? term.body : term;
    if (body.kind === "call" && body.rule.isToken)
      return [`this.${this.facts.printerOf(body.rule)}(value);`];
    const { skips, comments } = this.facts.context.analysis.program;
    const skipsNothing =
      mode === "nothing" || (mode === "default" && skips.length + comments.length === 0);
    const scanner = skipsNothing || termsIn(body).length === 1 ? scannerPattern(body) : null;
    if (scanner) return [`this.token(value, ${scanner});`];
    const phrase = phrasePattern(body);
    return [phrase ? `this.phrase(value, ${phrase});` : "this.text(value);"];
  }

  private sequence(sequence: Sequence, place: Place): string[] {
    const { result, items } = sequence;
    if (result.kind === "record") {
      const labels = labelsOf(sequence);
      const [computed, printed] = [
        labels.filter(isComputed),
        labels.filter((own) => !isComputed(own)),
      ];
      const body = closure(this.fields(sequence, place.mode));
      const rest = computed.length > 0 ? `, ${stringList(namesOf(computed))}` : "";
      return [`this.record(value, ${stringList(namesOf(printed))}, ${body}${rest});`];
    }
    if (result.kind !== "items") return this.text(sequence, place);
    const { indexes } = result;
    const locals = new NameSet([...KEYWORDS, "value", "first"]);
    const names = indexes.map((index) => {
      if (indexes.length === 1) return "value";
      const hint = camelCase(subjectOf(items[index] as Term) ?? "").replace(/^(?![a-z])/, "item");
      return this.facts.context.names.values.has(hint)
        ? locals.claim(`${hint}Item`)
        : locals.claim(hint, `other${hint.charAt(0).toUpperCase()}${hint.slice(1)}`);
    });
    const inner = sequence.ownsLabels ? { ...place, labels: new Map() } : place;
    const statements = items.flatMap((item, index) => {
      const name = names[indexes.indexOf(index)];
      if (name === undefined) return this.labelled(item, inner);
      if (item.kind === "repeat")
        return [`this.each(${name}, ${this.itemsArguments(item, inner)});`];
      return [...this.operand(item), `this.put(${name}, ${this.form(item, inner)});`];
    });
    if (names.length === 1) return statements;
    return [`const [${names.join(", ")}] = this.tuple(value, ${names.length});`, ...statements];
  }

  private nodeMethod(sequence: Sequence, mode: SkipMode): string {
    const name = this.facts.methodOf(sequence, this.rule);
    const fields = this.fields(sequence, mode);
    const statements = mode === this.facts.mainSkipping ? fields : withSkipping(mode, fields);
    const type = sequence.result.kind === "node" ? sequence.result.type : null;
    this.nodeMethods.push({ ...method(name, statements, false), type });
    return name;
  }

  private fields(sequence: Sequence, mode: SkipMode): string[] {
    const labels = new Map(labelsOf(sequence).map((label) => [label.name, label]));
    return sequence.items.flatMap((item) => this.labelled(item, { labels, mode, isInLoop: false }));
  }

  /** Statements that write a term whose own value is not kept, but whose labels may be. */
  private labelled(term: Term, place: Place): string[] {
    if (!this.holdsFields(term, place)) return fill(this.facts, term, this.rule);
    if (!this.facts.canMatch(term)) return [];
    switch (term.kind) {
      case "bind":
        return this.field(term, place);
      case "sequence":
        return term.items.flatMap((item) => this.labelled(item, place));
      case "choice": {
        const options = term.alternatives.filter(this.facts.canMatch).map((part) => {
          const statements = this.labelled(part, place);
          const isBetweenItems = place.isInLoop && !this.holdsFields(part, place);
          return isBetweenItems ? [`this.lead(${fillerArgument(statements)});`] : statements;
        });
        return [`this.choose(${options.map(fillerArgument).join(", ")});`];
      }
      case "optional":
        return this.optional(term.body, place);
      case "repeat":
        return this.repeat(term, place);
      default:
        return "body" in term ? this.labelled(term.body, place) : [];
    }
  }

  private holdsFields(term: Term, { labels }: Place): boolean {
    return handedUp(term).some((label) => labels.has(label.name) && !isComputed(label));
  }

  private field({ name, body }: TermOf<"bind">, place: Place): string[] {
    const key = stringLiteral(name);
    const written = (verb: string, term: Term): string[] => [
      ...this.operand(term),
      `this.${verb}(${key}, ${this.form(term, place)});`,
    ];
    if (place.labels.get(name)?.many) return written("next", body);
    if (body.kind === "repeat") return [`this.list(${key}, ${this.itemsArguments(body, place)});`];
    if (body.kind !== "optional" || this.mayBeNull(body.body)) return written("field", body);
    return [`if (this.has(${key})) ${written("field", body.body).join("")}`];
  }

  private optional(body: Term, place: Place): string[] {
    const statements = this.labelled(body, place);
    if (statements.length === 0) return [];
    const sign = handedUp(body).find(({ name, binds }) => {
      const isOnlyHere = place.labels.get(name)?.binds.length === binds.length;
      const isSeen = place.labels.get(name)?.many || !binds.some((bind) => this.mayBeNull(bind));
      return isOnlyHere && isSeen && isAlwaysBound(body, name);
    });
    if (!sign || place.isInLoop) return [`this.optional(${closure(statements)});`];
    const test = `this.${place.labels.get(sign.name)?.many ? "hasNext" : "has"}(${stringLiteral(sign.name)})`;
    const isShort = statements.length === 1 && !statements.join("").includes("\n");
    return [`if (${test}) ${isShort ? statements.join("") : `{\n${statements.join("\n")}\n}`}`];
  }

  private repeat(term: TermOf<"repeat">, place: Place): string[] {
    const { body, separator } = term;
    const inLoop = { ...place, isInLoop: true };
    const isWholeField = body.kind === "bind" && place.labels.get(body.name)?.binds.length === 1;
    if (isWholeField && body.body.kind !== "compute" && !place.isInLoop) {
      return [`this.list(${stringLiteral(body.name)}, ${this.itemsArguments(term, place)});`];
    }
    // In `items:Item ("," items:Item)*` the comma is a separator like any other.
    const [first, item, ...others] = body.kind === "sequence" ? body.items : [];
    const isSeparated =
      first &&
      !this.holdsFields(first, place) &&
      item?.kind === "bind" &&
      others.length === 0 &&
      place.labels.get(item.name)?.binds[0] !== item;
    const between = isSeparated ? this.labelled(first, inLoop) : [];
    const statements =
      item && between.length > 0
        ? [`this.separate(${fillerArgument(between)});`, ...this.labelled(item, inLoop)]
        : this.labelled(body, inLoop);
    const rounds = roundsArgument(term, separator ? this.labelled(separator, inLoop) : []);
    return [`this.repeat(${closure(statements)}${rounds});`];
  }

  private itemsArguments(term: TermOf<"repeat">, place: Place): string {
    const inLoop = { ...place, isInLoop: true };
    const separator = term.separator ? this.labelled(term.separator, inLoop) : [];
    return this.form(term.body, inLoop) + roundsArgument(term, separator);
  }

  /** Says which operators the next value may hold, if it is an operand. */
  private operand(item: Term): string[] {
    const term = item.kind === "bind" ? item.body : item;
    const isRight = term.kind === "call" && term.minLevel > 0;
    if (!(term.kind === "left" || isRight) || term.rule.body.kind !== "climb") return [];
    const { constant, levels } = this.facts.levelsOf(term.rule);
    const operator = term.rule.body.operators.find(({ body }) => termsIn(body).includes(term));
    const own = levels.find(({ level }) =>
      isRight ? level < term.minLevel : level === operator?.level,
    );
    const name = own ? `, ${stringLiteral(own.name)}` : "";
    return [`this.${isRight ? "right" : "left"}Operand(${constant}${name});`];
  }

  private mayBeNull(term: Term): boolean {
    const { values } = this.facts.context.analysis;
    return values
      .outermost(values.typeOf(term))
      .some(({ kind }) => kind === "null" || kind === "code");
  }
}

function method(name: string, statements: string[], takesValue: boolean): PrintMethod {
  const parameter = takesValue && usesValue(statements) ? "value: unknown" : "";
  return {
    name,
    code: `private ${name}(${parameter}): void {\n${statements.join("\n")}\n}`,
    type: null,
  };
}

function usesValue(statements: string[]): boolean {
  return statements.some((code) => namesIn(code).has("value"));
}

/** The term inside one that changes neither its text nor its value. */
function wrappedBy(term: Term): Term | null {
  switch (term.kind) {
    case "bind":
    case "described":
    case "except":
    case "narrow":
    case "recover":
      return term.body;
    case "skipping":
      return term.body.kind === "call" ? term.body : null;
    default:
      return null;
  }
}

function isAlwaysBound(term: Term, name: string): boolean {
  const holds = (part: Term): boolean => isAlwaysBound(part, name);
  switch (term.kind) {
    case "bind":
      return term.name === name;
    case "sequence":
      return !term.ownsLabels && term.items.some(holds);
    case "choice":
      return term.alternatives.every(holds);
    case "repeat":
      return term.min > 0 && holds(term.body);
    case "described":
    case "except":
    case "recover":
      return holds(term.body);
    default:
      return false;
  }
}
