// Statements that write a value as the text of a term.

import { needsContext } from "../../analysis/layout/doubts.js";
import { isNodeSequence } from "../../analysis/layout/kinds.js";
import type { Printing } from "../../analysis/layout/printing.js";
import { termsIn, unwrap } from "../../analysis/terms/ir.js";
import type { Rule, Sequence, SkipMode, Term, TermOf } from "../../analysis/terms/ir.js";
import { camelCase, subjectOf } from "../../analysis/terms/words.js";
import { isComputed, labelsOf } from "../../analysis/values/labels.js";
import { codeOf, js, soleName, verbatim, type Code } from "../code/code.js";
import { all, ALWAYS, compare, truthy, type Condition } from "../code/conditions.js";
import { constant, when, type Statement } from "../code/statements.js";
import type { NameSet } from "../names/names.js";
import { dispatch, type Option, type Target } from "./dispatch.js";
import { FieldWriter, type Place } from "./fields.js";
import type { FillerWriter } from "./fillers.js";
import { arrayOf, calling, functionFor, inMode, OUT, quoted } from "./functions.js";
import { soleNodeOf, type PrintNames } from "./functions.js";
import { phrasePattern, scannerPattern } from "./patterns.js";

export interface Writers {
  printing: Printing;
  names: PrintNames;
  fillers: FillerWriter;
}

const ITEM = js`item`;

/** Writes the body of one function. */
export class ValueWriter {
  readonly fields: FieldWriter;
  private readonly printing: Printing;
  private readonly names: PrintNames;
  private readonly rule: Rule;
  private readonly locals: NameSet;

  constructor(writers: Writers, rule: Rule) {
    this.printing = writers.printing;
    this.names = writers.names;
    this.rule = rule;
    this.locals = writers.names.module.values.inner();
    for (const name of ["out", "node", "value", "item", "min", "next"]) this.locals.claim(name);
    this.fields = new FieldWriter(writers, rule, this.locals, this);
  }

  of(term: Term, target: Target, place: Place): Statement[] {
    if (!this.printing.detours.has(term)) return this.plain(term, target, place);
    const { out, value } = target;
    const inner = this.plain(term, { out: OUT, value }, place);
    return [calling(js`putBracketed`, out, value, functionFor(inner, value))];
  }

  /** The function that writes each item of a list. */
  itemPrinter(term: Term, place: Place): Code {
    const statements = this.of(term, { out: OUT, value: ITEM }, { ...place, isInLoop: true });
    const token = unwrap(term);
    if (!this.printing.analysis.canBeEmpty(term)) {
      const isToken = token.kind === "call" && token.rule.isToken;
      return isToken
        ? codeOf(this.names.printerOf(token.rule))
        : functionFor(statements, ITEM, true);
    }
    const count = this.locals.claim("count", "partCount");
    const holding = [
      constant(count, js`out.parts.length`),
      ...statements,
      calling(js`holdPlace`, OUT, count),
    ];
    return functionFor(holding, ITEM, true);
  }

  list(term: TermOf<"repeat">, item: Term, { out, value }: Target, place: Place): Statement[] {
    const { min, max, separator } = term;
    const limit = max < Infinity ? js`, ${max}` : "";
    const items = min > 0 || limit ? js`counted(out, ${value}, ${min}${limit})` : value;
    const between = this.fields.separator(separator, place);
    return [
      calling(js`putList`, out, items, this.itemPrinter(item, place), between),
      ...this.fields.trailing(term),
    ];
  }

  token({ name, body }: Rule, { out, value }: Target): Statement[] {
    if (needsContext(body)) return [calling(js`putPhrase`, out, value)];
    return [calling(js`putToken`, out, value, quoted(name))];
  }

  private plain(term: Term, target: Target, place: Place): Statement[] {
    const { out, value } = target;
    const texts = this.literalsOf(term);
    if (texts) return [calling(js`putLiteral`, out, value, arrayOf(texts.map(quoted)))];
    switch (term.kind) {
      case "call":
      case "left":
        if (term.rule.isToken) return this.token(term.rule, target);
        return [calling(this.names.printerOf(term.rule), out, value, ...this.levelsFor(term))];
      case "optional":
        if (this.fields.mayBeNull(term.body)) break;
        return [when(truthy(js`isSet(${value})`), this.of(term.body, target, place))];
      case "choice":
      case "climb":
        break;
      case "repeat":
        return this.list(term, term.body, target, place);
      case "skipping": {
        const inner = this.of(term.body, target, { ...place, mode: term.mode });
        const setsOwn = term.body.kind === "call" && soleNodeOf(term.body.rule) !== null;
        return setsOwn && term.mode !== this.printing.mainMode ? inner : inMode(term.mode, inner);
      }
      case "sequence":
        return this.sequence(term, target, place);
      case "bind":
      case "described":
      case "except":
      case "narrow":
      case "recover":
        return this.of(term.body, target, place);
      default:
        return this.text(term, target, place.mode);
    }
    return dispatch(this.printing.kinds, this.options(term, place), target, this.locals);
  }

  private options(term: Term, place: Place): Option[] {
    const of = (part: Term): Option[] => this.options(part, place);
    if (!this.printing.analysis.canMatch(term)) return [];
    if (!this.literalsOf(term)) {
      if (term.kind === "choice") return term.alternatives.flatMap(of);
      if (term.kind === "described") return of(term.body);
      if (term.kind === "climb")
        return [...term.operators.map(({ body }) => body), term.operand].flatMap(of);
      if (term.kind === "optional") {
        const write = ({ out, value }: Target): Statement[] => [
          calling(js`putNothing`, out, value),
        ];
        return [{ term, isNull: true, levels: ALWAYS, write }, ...of(term.body)];
      }
    }
    return [
      { term, levels: this.levelTest(term), write: (target) => this.of(term, target, place) },
    ];
  }

  /**
   * An operator may stand where nothing looser than `min` may. Its last operand takes every
   * tighter operator, and so would take the one that comes `next`.
   */
  private levelTest(form: Term): Condition {
    const level = this.levelOf(form);
    const closing = form.kind === "sequence" ? closingCallOf(form) : undefined;
    return all(
      level === undefined ? ALWAYS : compare(js`min`, "<=", level),
      closing ? compare(js`next`, "<", closing.minLevel) : ALWAYS,
    );
  }

  private levelOf(form: Term): number | undefined {
    const { body } = this.rule;
    return body.kind === "climb"
      ? body.operators.find((own) => own.body === form)?.level
      : undefined;
  }

  private levelsFor(term: TermOf<"call" | "left">): (Code | number)[] {
    if (term.kind === "call") return term.minLevel > 0 ? [term.minLevel, js`next`] : [];
    const { body } = this.rule;
    const operators = body.kind === "climb" ? body.operators : [];
    return [js`min`, operators.find((own) => termsIn(own.body).includes(term))?.level ?? 0];
  }

  /** The texts that a term's value is one of; null if it may be something else. */
  private literalsOf(term: Term): string[] | null {
    if (!this.printing.analysis.canMatch(term)) return [];
    if (term.kind === "literal") return term.ignoreCase ? null : [term.text];
    if (["empty", "end", "lookahead", "predicate"].includes(term.kind)) return [""];
    if (term.kind === "described") return this.literalsOf(term.body);
    if (term.kind === "text" && term.body.kind !== "sequence") return this.literalsOf(term.body);
    if (term.kind !== "choice") return null;
    const parts = term.alternatives.map((part) => this.literalsOf(part));
    return parts.includes(null) ? null : parts.flatMap((texts) => texts ?? []);
  }

  private text(term: Term, target: Target, mode: SkipMode): Statement[] {
    const body = term.kind === "text" ? term.body : term;
    if (body.kind === "call" && body.rule.isToken) return this.token(body.rule, target);
    const scanner = scannerOf(this.printing, body, mode);
    if (scanner) return [calling(js`putToken`, target.out, target.value, verbatim(scanner))];
    const phrase = phrasePattern(body);
    return [calling(js`putPhrase`, target.out, target.value, phrase ? verbatim(phrase) : null)];
  }

  private sequence(sequence: Sequence, target: Target, place: Place): Statement[] {
    const { out, value } = target;
    const { result, items } = sequence;
    if (isNodeSequence(sequence)) {
      const levels = takesLevels(sequence) ? [js`min`, js`next`] : [];
      return [calling(this.names.nodePrinterOf(sequence), out, value, ...levels)];
    }
    if (result.kind === "record") return this.record(sequence, target, place);
    if (result.kind !== "items") return this.text(sequence, target, place.mode);
    const { indexes } = result;
    const inner = sequence.ownsLabels ? { ...place, labels: new Map() } : place;
    const values = indexes.map((index) =>
      indexes.length === 1 ? value : codeOf(this.localFor(subjectOf(items[index] as Term) ?? "")),
    );
    const statements = this.fields.inTurn(items, inner, (item, index, own) => {
      const given = values[indexes.indexOf(index)];
      return given && this.of(item, { out, value: given }, own);
    });
    if (values.length === 1) return statements;
    const parts = js`const ${arrayOf(values)} = tupleOf(${out}, ${value}, ${values.length})`;
    return [{ kind: "do", code: parts }, ...statements];
  }

  private record(sequence: Sequence, { out, value }: Target, place: Place): Statement[] {
    const keys = labelsOf(sequence).toSorted(
      (a, b) => Number(isComputed(a)) - Number(isComputed(b)),
    );
    const owner = soleName(value) && value !== ITEM ? value : codeOf(this.localFor("record"));
    const test = js`isRecord(${out}, ${owner}, ${arrayOf(keys.map(({ name }) => quoted(name)))})`;
    const prefix = place.field ? `${place.field}.` : "";
    const body = this.fields.all(sequence, owner, place.mode, prefix);
    return [
      ...(owner === value ? [] : [constant(soleName(owner) ?? "", value)]),
      when(
        { kind: "test", code: test, opposite: js`!${test}`, isNegative: false, effect: test },
        body,
      ),
    ];
  }

  private localFor(subject: string): string {
    const hint = camelCase(subject).replace(/^(?![a-z])/, "part");
    return this.locals.claim(hint, `${hint}Value`);
  }
}

/** A pattern that scans a term as one token; null if it may have gaps inside, or is too involved. */
export function scannerOf({ analysis }: Printing, term: Term, mode: SkipMode): string | null {
  const { skips, comments } = analysis.program;
  const skipsNothing =
    mode === "nothing" || (mode === "default" && skips.length + comments.length === 0);
  return skipsNothing || termsIn(term).length === 1 ? scannerPattern(term) : null;
}

function closingCallOf({ items }: Sequence): TermOf<"call"> | undefined {
  return items
    .map((item) => (item.kind === "bind" ? item.body : item))
    .find((item): item is TermOf<"call"> => item.kind === "call" && item.minLevel > 0);
}

export function takesLevels(sequence: Sequence): boolean {
  const [first] = sequence.items;
  return (
    (first !== undefined && unwrap(first).kind === "left") || closingCallOf(sequence) !== undefined
  );
}
