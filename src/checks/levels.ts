// An operator has a level only if the rule itself is its very first or very last element. These
// are the ways of losing that by accident, after which the grammar still works but groups otherwise.

import { termsIn, type Program, type Rule, type Term } from "../analysis/terms/ir.js";
import { findEmptyMatches, leftCallees, type Property } from "../analysis/terms/properties.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import { shortened } from "../grammar/format.js";
import { allExpressions } from "../grammar/model.js";
import { textAt } from "../grammar/source.js";

export function checkLevels(program: Program, diagnostics: Diagnostics): void {
  const canBeEmpty = findEmptyMatches(program.rules);
  for (const rule of program.rules.filter(({ isToken }) => !isToken)) {
    if (rule.grows) warnOfNoLevels(rule, canBeEmpty, diagnostics);
    else warnOfLostLevels(rule, canBeEmpty, diagnostics);
  }
  checkGroupings(program, diagnostics);
}

function warnOfLostLevels(rule: Rule, canBeEmpty: Property, diagnostics: Diagnostics): void {
  const { body, display } = rule;
  if (body.kind !== "climb") return;
  const operands = body.operand.kind === "described" ? body.operand.body : body.operand;
  const prefixes = operands.kind === "choice" ? operands.alternatives : [operands];
  const isLooser = (form: Term) => (other: { body: Term }) =>
    other.body.at.file === form.at.file && other.body.at.start > form.at.start;
  // `"if" E "then" E ("else" E)?` is meant to reach as far as it can.
  const forms = [
    ...body.operators.map((operator) => ({ form: operator.body, mayBeEmpty: canBeEmpty })),
    ...prefixes
      .filter((form) => body.operators.some(isLooser(form)))
      .map((form) => ({ form, mayBeEmpty: takesNothing })),
  ];
  for (const { form, mayBeEmpty } of forms) {
    if (form.kind !== "sequence") continue;
    const loosest = Math.min(...body.operators.map(({ level }) => level));
    const own = body.operators.find((operator) => operator.body === form);
    if (own?.level === loosest && own.grouping === "right") continue;
    const call = endings(form, mayBeEmpty).find(
      (end) => end.kind === "call" && end.rule === rule && end.minLevel === 0,
    );
    if (!call) continue;
    const after = form.items.find(({ at }) => at.start >= call.at.end);
    diagnostics.warn(
      call.at,
      `This ${display} is a whole expression, not an operand on this level, since ${after ? `${shown(after)} follows it` : "it is not a bare last element"}`,
      after?.kind === "lookahead"
        ? `end the alternative with ${display}; to refuse a chain such as 1 < 2 < 3, write %nonassoc`
        : `end the alternative with ${display} or label:${display}; if a whole expression is meant, call it through a rule of its own`,
    );
  }
}

function takesNothing({ kind }: Term): boolean {
  return kind === "lookahead" || kind === "end" || kind === "cut";
}

/** The calls with which a term's text can end. */
function endings(term: Term, mayBeEmpty: Property): Term[] {
  switch (term.kind) {
    case "call":
      return [term];
    case "sequence": {
      const solid = term.items.findLastIndex((item) => !mayBeEmpty(item));
      return term.items.slice(Math.max(0, solid)).flatMap((item) => endings(item, mayBeEmpty));
    }
    case "choice":
      return term.alternatives.flatMap((part) => endings(part, mayBeEmpty));
    case "lookahead":
      return [];
    case "optional":
    case "repeat":
      // A clause such as `("until" E)?` has a word of its own, and is no operand.
      return term.body.kind === "sequence" ? [] : endings(term.body, mayBeEmpty);
    default:
      return "body" in term ? endings(term.body, mayBeEmpty) : [];
  }
}

/** As in `E = !"x" E "*" E | E "+" E | \d`, where the first operator hides its recursion. */
function warnOfNoLevels(rule: Rule, canBeEmpty: Property, diagnostics: Diagnostics): void {
  const body = rule.body.kind === "described" ? rule.body.body : rule.body;
  const forms = body.kind === "choice" ? body.alternatives : [];
  const isOwn = (term: Term | undefined): boolean =>
    term?.kind === "bind" ? isOwn(term.body) : term?.kind === "call" && term.rule === rule;
  const recursive = forms.filter((form) => leftCallees(form, canBeEmpty).includes(rule));
  const hasBinary = recursive.some(
    (form) =>
      termsIn(form).filter((own) => own.kind === "call" && isOwn(own)).length > 1 &&
      endings(form, canBeEmpty).some(isOwn),
  );
  if (!hasBinary) return;
  const culprit = recursive.find((form) => form.kind !== "sequence" || !isOwn(form.items[0]));
  diagnostics.warn(
    culprit?.at ?? rule.definition.name.at,
    `The operators of "${rule.display}" have no precedence, and all group to the right`,
    `make ${rule.display} the very first element of each operator, and reach it at the start in no other way`,
  );
}

/** `%right` and `%nonassoc` need an operator to speak of. */
function checkGroupings({ grammar, rules }: Program, diagnostics: Diagnostics): void {
  const forms = rules.flatMap(({ body }) =>
    body.kind === "climb" ? termsIn(body).filter((term) => term.kind === "sequence") : [],
  );
  const closed = forms.filter(({ items }) =>
    items.some((item) => {
      const call = item.kind === "bind" ? item.body : item;
      return call.kind === "call" && call.minLevel > 0;
    }),
  );
  const operators = forms.filter((form) => termsIn(form).some(({ kind }) => kind === "left"));
  const binary = closed.filter((form) => operators.includes(form));
  const lowered = new Set(rules.map(({ definition }) => definition));
  const written = allExpressions({ ...grammar, rules: [...lowered] });
  for (const sequence of written.filter((own) => own.kind === "sequence")) {
    const { at, right, nonassoc } = sequence;
    const isInside = (form: Term): boolean =>
      form.at.file === at.file && form.at.start >= at.start && form.at.end <= at.end;
    const form = 'an alternative that begins and ends with its own rule, as in E = E "<" E';
    if (nonassoc && !binary.some(isInside))
      diagnostics.error(at, "%nonassoc is for binary operators", `put it after ${form}`);
    if (right && !closed.some(isInside) && !operators.some(isInside))
      diagnostics.warn(at, "This %right has no effect", `remove it, or put it after ${form}`);
  }
}

function shown({ at }: Term): string {
  return shortened(textAt(at).replace(/\s+/g, " "), 40);
}
