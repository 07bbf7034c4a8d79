// Statements that write the fields of a node or of a plain object, and the text between them.

import type { Rule, Sequence, SkipMode, Term, TermOf } from "../../analysis/terms/ir.js";
import { handedUp, isComputed, labelsOf, type Label } from "../../analysis/values/labels.js";
import { codeOf, js, verbatim, type Code } from "../code/code.js";
import { any, conditionCode, truthy, type Condition } from "../code/conditions.js";
import { constant, run, when, type Statement } from "../code/statements.js";
import type { NameSet } from "../names/names.js";
import type { Target } from "./dispatch.js";
import { calling, countsOf, fillFor, functionFor, OUT, quoted, settingsOf } from "./functions.js";
import type { FillerWriter } from "./fillers.js";
import type { Analysis } from "../../analysis/analyse.js";

interface Field extends Label {
  target: Target;
  /** The variable that hands out its items, where they are written at several places. */
  queue: string | null;
}

/** Where a term stands. */
export interface Place {
  /** Those of the node or plain object that is being written. */
  labels: Map<string, Field>;
  /** The field whose value is being written, if any. */
  field: string;
  mode: SkipMode;
  isInLoop: boolean;
  /** What comes after the term among these fields. */
  later: Term[];
}

/** What a field's own value is written by. */
interface Values {
  of(term: Term, target: Target, place: Place): Statement[];
  itemPrinter(term: Term, place: Place): Code;
  list(term: TermOf<"repeat">, item: Term, target: Target, place: Place): Statement[];
}

export function placeIn(mode: SkipMode): Place {
  return { labels: new Map(), field: "", mode, isInLoop: false, later: [] };
}

export class FieldWriter {
  private readonly analysis: Analysis;
  private readonly fillers: FillerWriter;
  private readonly rule: Rule;
  private readonly locals: NameSet;
  private readonly values: Values;

  constructor(
    writers: { printing: { analysis: Analysis }; fillers: FillerWriter },
    rule: Rule,
    locals: NameSet,
    values: Values,
  ) {
    this.analysis = writers.printing.analysis;
    this.fillers = writers.fillers;
    this.rule = rule;
    this.locals = locals;
    this.values = values;
  }

  /** `owner` is the code that gives the node or object. */
  all(sequence: Sequence, owner: Code, mode: SkipMode, prefix = ""): Statement[] {
    const targetOf = (name: string): Target => ({
      out: js`out.at(${quoted(prefix + name)})`,
      value: js`${owner}${verbatim(`.${name}`)}`,
    });
    const fields = labelsOf(sequence)
      .filter((label) => !isComputed(label))
      .map((label): Field => {
        const isQueued = label.many && !this.isWholeList(label);
        const queue = isQueued ? this.locals.claim(`${label.name}Left`) : null;
        return { ...label, target: targetOf(label.name), queue };
      });
    const place = { ...placeIn(mode), labels: new Map(fields.map((own) => [own.name, own])) };
    const type = sequence.result.kind === "node" ? sequence.result.type : "";
    const lacking = (this.analysis.values.nodes.get(type)?.fields ?? []).filter(
      (own) => !own.isComputed && !labelsOf(sequence).some(({ name }) => name === own.name),
    );
    const queues = fields.flatMap(({ queue, target }) => (queue ? { queue, ...target } : []));
    return [
      ...queues.map(({ queue, out, value }) => constant(queue, js`queueOf(${out}, ${value})`)),
      ...this.inTurn(sequence.items, place),
      ...queues.map(({ queue }) => calling(js`endQueue`, OUT, queue)),
      ...lacking.map(({ name, absent }) => nothingIn(targetOf(name), absent === "[]")),
    ];
  }

  /** `write` may take an item over. */
  inTurn(
    items: Term[],
    place: Place,
    write?: (item: Term, index: number, place: Place) => Statement[] | undefined,
  ): Statement[] {
    return items.flatMap((item, index) => {
      const own = { ...place, later: [...items.slice(index + 1), ...place.later] };
      return write?.(item, index, own) ?? this.of(item, own);
    });
  }

  separator(term: Term | null, place: Place): Code | null {
    const statements = term ? this.of(term, { ...place, isInLoop: true }) : [];
    if (!term || statements.length === 0) return null;
    const isValue = this.fieldsIn(term, place).length > 0;
    return fillFor(isValue ? [run(js`out.isLead = false`), ...statements] : statements);
  }

  /** The separator that %trailing allows after the last item. Only a source gives it. */
  trailing({ trailing, separator }: TermOf<"repeat">): Statement[] {
    const statements = trailing && separator ? this.fillers.of(separator, this.rule) : [];
    return statements.length > 0 ? [calling(js`putMaybe`, OUT, fillFor(statements))] : [];
  }

  mayBeNull(term: Term): boolean {
    const { values } = this.analysis;
    return values
      .outermost(values.typeOf(term))
      .some(({ kind }) => kind === "null" || kind === "code");
  }

  /** As in `(items:Item)*`, which is no different from `items:Item*`. */
  private isWholeList({ binds: [bind, ...others] }: Label): boolean {
    const { follow } = this.analysis;
    const repeat = bind && others.length === 0 ? follow.parentOf(bind) : undefined;
    if (repeat?.kind !== "repeat" || repeat.body !== bind) return false;
    for (let own = follow.parentOf(repeat); own; own = follow.parentOf(own)) {
      if (own.kind === "sequence" && own.ownsLabels) break;
      if (own.kind === "repeat") return false;
    }
    return true;
  }

  private fieldsIn(term: Term, { labels }: Place): Field[] {
    return handedUp(term).flatMap((label) =>
      isComputed(label) ? [] : (labels.get(label.name) ?? []),
    );
  }

  /** For a term whose own value is not kept, but whose labels may be. */
  private of(term: Term, place: Place): Statement[] {
    if (this.fieldsIn(term, place).length === 0)
      return this.fillers.of(term, this.rule, (same) => this.echo(same, place));
    if (!this.analysis.canMatch(term)) return [];
    switch (term.kind) {
      case "bind":
        return this.field(term, place);
      case "sequence":
        return this.inTurn(term.items, place);
      case "choice":
        return this.choice(term, place);
      case "optional":
        return this.optional(term.body, place);
      case "repeat":
        return this.repeat(term, place);
      default:
        return "body" in term ? this.of(term.body, place) : [];
    }
  }

  private echo({ label, source }: TermOf<"same">, place: Place): Statement[] | undefined {
    const [field, bind] = [place.labels.get(label), source?.binds[0]];
    if (!field || field.many || bind?.kind !== "bind") return undefined;
    const print = source?.isText ? null : this.values.itemPrinter(bind.body, place);
    return [
      calling(js`putEcho`, js`out.at(${quoted(`${label} again`)})`, field.target.value, print),
    ];
  }

  private field({ name, body }: TermOf<"bind">, place: Place): Statement[] {
    const { queue, target } = place.labels.get(name) as Field;
    const inner = { ...place, field: name };
    if (!queue) return this.values.of(body, target, inner);
    const kept = place.later.reduce((sum, term) => sum + leastMatches(term, name), 0);
    return [calling(js`putNext`, OUT, queue, this.values.itemPrinter(body, inner), kept || null)];
  }

  /** Whether no later term takes items of a field, so that none may be left. */
  private endsHere({ name }: Field, { isInLoop, later }: Place): boolean {
    return !isInLoop && !later.some((term) => handedUp(term).some((label) => label.name === name));
  }

  private choice(term: TermOf<"choice">, place: Place): Statement[] {
    const fields = this.fieldsIn(term, place).filter((field) => this.endsHere(field, place));
    const isIdle = (part: Term): boolean =>
      place.isInLoop && this.fieldsIn(part, place).length === 0;
    const options = term.alternatives
      .filter(this.analysis.canMatch)
      .toSorted((a, b) => Number(isIdle(a)) - Number(isIdle(b)))
      .map((part) => {
        const statements = this.of(part, place);
        if (isIdle(part))
          return statements.length > 0 ? [calling(js`putLead`, OUT, fillFor(statements))] : [];
        const own = this.fieldsIn(part, place);
        const unused = fields.filter((field) => !field.queue && !own.includes(field));
        return [
          ...unused.map(({ target, many }) => nothingIn(target, many)),
          ...statements,
          ...fields.flatMap(({ queue }) => (queue ? calling(js`endQueue`, OUT, queue) : [])),
        ];
      });
    if (options.length === 1) return options.flat();
    const tried = options.map((own) => (own.length > 0 ? functionFor(own) : js`() => undefined`));
    return [calling(js`putEither`, OUT, js`null`, ...tried)];
  }

  private optional(body: Term, place: Place): Statement[] {
    const statements = this.of(body, place);
    const fields = this.fieldsIn(body, place);
    if (statements.length === 0) return [];
    if (!fields.every((field) => this.endsHere(field, place)))
      return [calling(js`putRounds`, OUT, functionFor(statements), settingsOf({ max: 1 }))];
    const isWanted = any(...fields.map(isFilled));
    const shows = ({ name, many, binds }: Field): boolean =>
      leastMatches(body, name) > 0 && (many || !binds.some((bind) => this.mayBeNull(bind)));
    if (fields.some(shows)) return [when(isWanted, statements)];
    return [calling(js`putOptional`, OUT, conditionCode(isWanted), functionFor(statements))];
  }

  private repeat(term: TermOf<"repeat">, place: Place): Statement[] {
    const { body, separator } = term;
    const field = body.kind === "bind" ? place.labels.get(body.name) : undefined;
    if (body.kind === "bind" && field && !field.queue)
      return this.values.list(term, body.body, field.target, { ...place, field: field.name });
    const inLoop = { ...place, isInLoop: true };
    // In `items:Item ("," items:Item)*` the comma is a separator like any other.
    const [first, item, ...others] = body.kind === "sequence" ? body.items : [];
    const isSeparated =
      first &&
      this.fieldsIn(first, place).length === 0 &&
      item?.kind === "bind" &&
      others.length === 0 &&
      place.labels.get(item.name)?.binds[0] !== item;
    const between = isSeparated ? this.of(first, inLoop) : [];
    const statements =
      item && between.length > 0
        ? [calling(js`putLead`, OUT, fillFor(between), js`true`), ...this.of(item, inLoop)]
        : this.of(body, inLoop);
    const settings = settingsOf({ ...countsOf(term), separator: this.separator(separator, place) });
    return [calling(js`putRounds`, OUT, functionFor(statements), settings), ...this.trailing(term)];
  }
}

function nothingIn({ out, value }: Target, mayBeList: boolean): Statement {
  return calling(js`putNothing`, out, value, mayBeList ? js`true` : null);
}

function isFilled({ queue, many, target }: Field): Condition {
  if (queue) return truthy(js`isLeft(${codeOf(queue)})`);
  return truthy(many ? js`hasItems(${target.value})` : js`isSet(${target.value})`);
}

/** How often a label is matched inside a term, at the least. */
function leastMatches(term: Term, name: string): number {
  const of = (part: Term): number => leastMatches(part, name);
  switch (term.kind) {
    case "bind":
      return Number(term.name === name);
    case "sequence":
      return term.ownsLabels ? 0 : term.items.reduce((sum, item) => sum + of(item), 0);
    case "choice":
      return Math.min(...term.alternatives.map(of));
    case "repeat":
      return term.min * of(term.body);
    case "described":
    case "except":
    case "recover":
      return of(term.body);
    default:
      return 0;
  }
}
