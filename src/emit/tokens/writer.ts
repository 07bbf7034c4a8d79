// Writes the scanner of a token, and those of its parts.

import { splitRound } from "../../analysis/facts/runs.js";
import { titleOf } from "../../analysis/facts/terminals.js";
import { memoize } from "../../analysis/terms/graph.js";
import { bareSequence, childrenOf, type Rule, type Term } from "../../analysis/terms/ir.js";
import { extensionsFirst } from "../../analysis/terms/left-recursion.js";
import { camelCase, subjectOf } from "../../analysis/terms/words.js";
import { call, js, type Code } from "../code/code.js";
import { ALWAYS, compare } from "../code/conditions.js";
import { method, type Declaration } from "../code/declarations.js";
import { ruleComment } from "../code/quoting.js";
import {
  assign,
  constant,
  ifNeeded,
  increase,
  leave,
  returns,
  stop,
  unless,
  when,
} from "../code/statements.js";
import type { Statement, Target } from "../code/statements.js";
import { stringLiteral } from "../code/text.js";
import { tidy } from "../code/tidy.js";
import type { ModuleContext } from "../context.js";
import { localNames } from "../user-code/writer.js";
import { scanAssertion, scanExcept } from "./assertions.js";
import { literalScan, memoryOf, scannerCall } from "./calls.js";
import {
  forgetLabels,
  labelsReadIn,
  scanBind,
  scanSame,
  typeOfLabel,
  type KeptLabel,
} from "./labels.js";
import { describePart, Outline } from "./parts.js";
import { scanOptional, scanRepeat } from "./repeats.js";
import {
  charIn,
  charTest,
  failure,
  sees,
  stepOver,
  type Scanner,
  type ScanScope,
} from "./scanner.js";
import { scanAttempt, scanChoice, scanSequence } from "./sequences.js";

export function scannersOf(context: ModuleContext, rule: Rule): Declaration[] {
  const body = extensionsFirst(rule, context.analysis.canBeEmpty);
  const writer = new ScannerWriter(context, rule.name, titleOf(rule), body);
  const scanners = writer.methods(context.names.methodOf(rule), ruleComment(rule));
  if (!context.plan.remembered.has(rule)) return scanners;
  const name = memoryOf(context, rule);
  return [
    ...scanners,
    { name, owner: "Parser", kind: "field", code: js`readonly ${name} = new ScanMemory();` },
  ];
}

export class ScannerWriter implements Scanner {
  readonly context: ModuleContext;
  readonly hint: string;
  readonly title: string;
  readonly body: Term;
  readonly roundOf = memoize(splitRound);
  readonly nextItemOf = memoize((list: Term): Term =>
    bareSequence(childrenOf(list).toReversed(), list.at),
  );
  /** The scanners of parts, which all the writers for one token share. */
  private readonly helpers: Map<Term, Declaration>;
  private readonly outline = new Outline();

  constructor(
    context: ModuleContext,
    hint: string,
    title: string,
    body: Term,
    helpers = new Map<Term, Declaration>(),
  ) {
    this.context = context;
    this.hint = hint;
    this.title = title;
    this.body = body;
    this.helpers = helpers;
  }

  /** The scanner, and those of its parts. */
  methods(name: string, comment: string): Declaration[] {
    return [this.method(name, comment), ...this.helpers.values()];
  }

  /** `given` are the labels that it takes from its caller. */
  private method(name: string, comment: string, given: KeptLabel[] = []): Declaration {
    let body = this.statements(given);
    while (this.outline.grow(body, this.body)) body = this.statements(given);
    const parameters = [
      "pos: number",
      ...given.map((own) => `${own.variable}: ${typeOfLabel(own)}`),
    ];
    return method({ name, comment, parameters, returns: "number", body });
  }

  private statements(labels: KeptLabel[]): Statement[] {
    const locals = localNames(this.context, this.body).inner();
    for (const name of ["pos", ...labels.map(({ variable }) => variable)]) locals.claim(name);
    const here = locals.claim("start", "from");
    const fail = [returns(js`NO_MATCH`)];
    const scope = { locals, fail, hard: null, code: null, here, start: null, isLast: true, labels };
    return tidy([ifNeeded(here, "pos"), ...this.write(this.body, scope), returns("pos")]);
  }

  note(target: Target, part: Term): void {
    this.outline.note(target, part);
  }

  tryWithin(target: Target, part: Term, outer: ScanScope): Statement[] {
    this.note(target, part);
    const scope = {
      ...outer,
      locals: outer.locals.inner(),
      hard: null,
      start: null,
      fail: [...forgetLabels(part, outer), leave(target)],
    };
    const failsInPlace = this.outline.has(part) || !this.context.analysis.failsLate(part);
    return failsInPlace ? this.write(part, scope) : scanAttempt(this, part, scope);
  }

  write(term: Term, scope: ScanScope): Statement[] {
    // Past a ^, only a choice fails where it begins, as a call of its scanner would.
    if (this.outline.has(term) && (!scope.hard || term.kind === "choice"))
      return this.scanned(js`this.${this.helperFor(term, "part")}(pos)`, term, scope);
    const chars = charIn(term, scope);
    if (chars)
      return [
        unless(charTest(this, chars, term, scope.code), failure(this, term, scope)),
        stepOver(chars),
      ];
    switch (term.kind) {
      case "literal":
        if (term.ignoreCase)
          return this.scanned(literalScan(this.context, term, "pos"), term, scope);
        return [
          unless(sees(this, term, scope.code) ?? ALWAYS, failure(this, term, scope)),
          increase("pos", term.text.length),
        ];
      case "call":
        return this.scanned(scannerCall(this.context, term.rule, "pos"), term, scope);
      case "sequence":
        return scanSequence(this, term, scope);
      case "bind":
        return scanBind(this, term, scope);
      case "same":
        return scanSame(this, term, scope);
      case "choice":
        return scanChoice(this, term, scope);
      case "optional":
        return [scanOptional(this, term.body, { ...scope, isLast: false })];
      case "repeat":
        return scanRepeat(this, term, { ...scope, isLast: false });
      case "end":
      case "lookahead":
      case "predicate":
        return scanAssertion(this, term, scope);
      case "except":
        return scanExcept(this, term, scope);
      case "described":
        return this.write(term.body, {
          ...scope,
          hard: scope.hard && { ...scope.hard, description: term.description },
        });
      case "error":
        return [stop(js`this.raise(${stringLiteral(term.message)}, ${scope.start ?? "pos"}, pos)`)];
      default:
        return childrenOf(term).flatMap((child) => this.write(child, scope));
    }
  }

  scanned(scan: Code, term: Term, scope: ScanScope): Statement[] {
    const failing = failure(this, term, scope);
    const returnsAtOnce = failing[0]?.kind === "return";
    if (!this.context.analysis.canFail(term) || (scope.isLast && returnsAtOnce))
      return [assign("pos", scan)];
    if (returnsAtOnce)
      return [assign("pos", scan), when(compare("pos", "===", js`NO_MATCH`), failing)];
    const subject = term.kind === "call" || this.outline.has(term) ? subjectOf(term) : null;
    const end = scope.locals.claim(camelCase(`${subject ?? ""} end`));
    return [
      constant(end, scan),
      when(compare(end, "===", js`NO_MATCH`), failing),
      assign("pos", end),
    ];
  }

  ahead(term: Term, role: string, scope: ScanScope, from = "pos"): Code {
    const given = labelsReadIn(this.context, term, scope);
    const scan =
      term.kind === "call"
        ? scannerCall(this.context, term.rule, from)
        : call(this.helperFor(term, role, given), from, ...given.map(({ variable }) => variable));
    return this.context.analysis.mayRaise(term) ? js`this.matchAhead(() => ${scan})` : scan;
  }

  /** The name of a scanner for just this term. */
  private helperFor(term: Term, role: string, given: KeptLabel[] = []): string {
    const { context, helpers } = this;
    const known = helpers.get(term);
    if (known) return known.name;
    const { name, comment, hint } = describePart(context, term, this.hint, role);
    // Set first, so that it stands above the scanners of its own parts.
    helpers.set(term, { name, kind: "method", code: js`` });
    helpers.set(
      term,
      new ScannerWriter(context, hint, this.title, term, helpers).method(name, comment, given),
    );
    return name;
  }
}
