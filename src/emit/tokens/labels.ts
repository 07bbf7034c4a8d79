// Labels inside a token, and the %same and %times that read them. A label's value is its text.

import { codeOf, termsIn, type Sequence, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { handedUp, type Label } from "../../analysis/values/labels.js";
import { js } from "../code/code.js";
import { truthy } from "../code/conditions.js";
import { assign, constant, loop, unless, variable, type Statement } from "../code/statements.js";
import type { ModuleContext } from "../context.js";
import { UserCodeWriter } from "../user-code/writer.js";
import { failure, type Scanner, type ScanScope } from "./scanner.js";

/** A label that something reads, and the variable for it. */
export interface KeptLabel extends Label {
  owner: Sequence;
  variable: string;
}

/** Whether the code in `term` reads the label `name` of `owner`. */
function isRead({ analysis }: ModuleContext, term: Term, name: string, owner: Sequence): boolean {
  return termsIn(term).some(
    (own) =>
      analysis.visibleLabels.get(own)?.get(name)?.owner === owner &&
      analysis.values.labelsReadBy(own).some((label) => label.name === name),
  );
}

export function labelsReadIn(
  context: ModuleContext,
  term: Term,
  { labels }: ScanScope,
): KeptLabel[] {
  return labels.filter(({ name, owner }) => isRead(context, term, name, owner));
}

export function typeOfLabel({ optional }: Label): string {
  return optional ? "string | null" : "string";
}

/** Adds the declarations of the labels that an item of `owner` fills, and gives the scope that has them. */
export function declareLabels(
  { context }: Scanner,
  owner: Sequence,
  item: Term,
  scope: ScanScope,
  statements: Statement[],
): ScanScope {
  const read = handedUp(item).filter(({ name }) => isRead(context, owner, name, owner));
  const kept = read.map((label) => {
    const name = scope.locals.claim(label.name, `${label.name}Text`);
    const declared = variable(name, label.optional ? js`null` : null, typeOfLabel(label));
    statements.push({ ...declared, isSetOnce: true });
    return { ...label, owner, variable: name };
  });
  return { ...scope, labels: [...scope.labels, ...kept] };
}

/** Empties the labels that a part may have filled before it failed. */
export function forgetLabels(part: Term, { labels }: ScanScope): Statement[] {
  const binds = handedUp(part).flatMap((label) => label.binds);
  return labels
    .filter((label) => label.optional && label.binds.some((bind) => binds.includes(bind)))
    .map((label) => assign(label.variable, js`null`));
}

export function scanBind(scanner: Scanner, bind: TermOf<"bind">, scope: ScanScope): Statement[] {
  const kept = scope.labels.filter(({ binds }) => binds.includes(bind));
  if (kept.length === 0) return scanner.write(bind.body, scope);
  const start = scope.here ?? scope.locals.claim(`${bind.name}Start`);
  return [
    ...(scope.here ? [] : [constant(start, "pos")]),
    ...scanner.write(bind.body, { ...scope, here: start, isLast: false }),
    ...kept.map((label) => assign(label.variable, js`this.source.slice(${start}, pos)`)),
  ];
}

export function scanSame(scanner: Scanner, same: TermOf<"same">, scope: ScanScope): Statement[] {
  const label = scope.labels.findLast(({ name }) => name === same.label);
  return scanner.scanned(js`this.matchSame(pos, ${label?.variable ?? '""'})`, same, scope);
}

export function scanTimes(
  scanner: Scanner,
  repeat: TermOf<"repeat">,
  outer: ScanScope,
): Statement[] {
  const before: Statement[] = [];
  const code = userCodeIn(scanner, outer, before).value(repeat);
  const count = outer.locals.claim("count", "rounds");
  const round = outer.locals.claim("round", "innerRound");
  const scope = { ...outer, locals: outer.locals.inner(), code: null, here: null };
  return [
    ...before,
    constant(count, js`(${code})`),
    unless(truthy(js`this.isCount(${count})`), failure(scanner, repeat, outer)),
    loop(
      () => scanner.write(repeat.body, scope),
      js`let ${round} = 0; ${round} < ${count}; ${round}++`,
    ),
  ];
}

export function userCodeIn(
  { context }: Scanner,
  scope: ScanScope,
  before: Statement[],
): UserCodeWriter {
  const labels = new Map(scope.labels.map((label) => [label.name, label]));
  const start = scope.start ?? "pos";
  return new UserCodeWriter(context, { start, end: "pos", locals: scope.locals, labels }, before);
}

/** Whether a part must stay in the scanner that has its labels. */
export function hasLabelsOrCode(part: Term): boolean {
  return handedUp(part).length > 0 || termsIn(part).some(codeOf);
}
