// Token rules become scanners: from an offset to the offset after the token, or NO_MATCH. They
// work on character codes alone and allocate nothing.

import { memoize } from "../analysis/terms/graph.js";
import type { Rule, Sequence, Term, TermOf } from "../analysis/terms/ir.js";
import { bareSequence, childrenOf, codeOf, isComparable, termsIn } from "../analysis/terms/ir.js";
import { extensionsFirst } from "../analysis/terms/left-recursion.js";
import {
  runOf,
  singleChar,
  splitRound,
  staysOnLine,
  terminatorOf,
} from "../analysis/facts/runs.js";
import { titleOf } from "../analysis/facts/terminals.js";
import { camelCase, subjectOf } from "../analysis/terms/words.js";
import { unitWidth, type CharClass } from "../grammar/char-class.js";
import * as sets from "../grammar/char-set.js";
import type { Named } from "./constants.js";
import type { ModuleContext } from "./context.js";
import { isAmongLiterals } from "./membership.js";
import type { NameSet } from "./names/names.js";
import { ruleComment } from "./quoting.js";
import { describePart, Outline } from "./scanner-parts.js";
import type { Condition, Statement, Target } from "./statements.js";
import * as js from "./statements.js";
import { stringLiteral } from "./code/text.js";
import { tidy } from "./tidy.js";
import { localNames, UserCodeWriter } from "./user-code.js";

interface Place {
  locals: NameSet;
  /** What a failure does before any `^`. It leaves `pos` to whoever goes on. */
  fail: Statement[];
  /** Past a `^`, a failure is an error, reported under this description if there is one. */
  hard: { description: string | null; unclosed: string | null } | null;
  /** A variable that holds the code at `pos`. */
  code: string | null;
  /** A variable that holds `pos`. */
  here: string | null;
  /** A variable that holds where the enclosing sequence began. */
  start: string | null;
  /** The token ends with this term, so a match may return. */
  isLast: boolean;
}

/** From this many literals on, a choice of them is a table. */
const MIN_TABLE = 4;

export function scannersOf(context: ModuleContext, rule: Rule): Named[] {
  const body = extensionsFirst(rule, context.analysis.canBeEmpty);
  const writer = new ScannerWriter(context, rule.name, titleOf(rule), body);
  return writer.methods(context.names.methodOf(rule), ruleComment(rule));
}

/** The call that scans a token at `pos`. */
export function scannerCall({ names, analysis }: ModuleContext, rule: Rule, pos: string): string {
  const method = `this.${names.methodOf(rule)}`;
  if (rule.grows) return `this.growToken(${method}, ${pos})`;
  return analysis.remembered.has(rule)
    ? `this.rememberScan(${method}, ${pos})`
    : `${method}(${pos})`;
}

function offsetBy(offset: number): string {
  return offset > 0 ? `pos + ${offset}` : "pos";
}

export class ScannerWriter {
  private readonly context: ModuleContext;
  private readonly hint: string;
  private readonly title: string;
  private readonly body: Term;
  private readonly noMatch: string;
  /** The scanners of parts, which all the writers for one token share. */
  private readonly helpers: Map<Term, Named>;
  private readonly outline = new Outline();
  private readonly roundOf = memoize(splitRound);
  private readonly nextItemOf = memoize(({ separator, body, at }: TermOf<"repeat">) =>
    bareSequence([separator ?? [], body].flat(), at),
  );

  constructor(
    context: ModuleContext,
    hint: string,
    title: string,
    body: Term,
    helpers = new Map<Term, Named>(),
  ) {
    this.context = context;
    this.hint = hint;
    this.title = title;
    this.body = body;
    this.helpers = helpers;
    this.noMatch = context.names.support("NO_MATCH");
  }

  /** The scanner, and those of its parts. */
  methods(name: string, comment: string): Named[] {
    return [this.method(name, comment), ...this.helpers.values()];
  }

  private method(name: string, comment: string): Named {
    let statements = this.statements();
    while (this.outline.grow(statements, this.body)) statements = this.statements();
    const code = `${comment}\nprivate ${name}(pos: number): number {\n${js.render(statements)}\n}`;
    return { name, code };
  }

  private statements(): Statement[] {
    const locals = localNames(this.context, this.body).inner();
    locals.claim("pos");
    const here = locals.claim("start", "from");
    const fail = [js.returns(this.noMatch)];
    const place = { locals, fail, hard: null, code: null, here, start: null, isLast: true };
    return tidy([js.ifNeeded(here, "pos"), ...this.term(this.body, place), js.returns("pos")]);
  }

  /** Tries a part inside the block or loop `target`, which it leaves if it does not match. */
  private tryWithin(target: Target, part: Term, place: Place): Statement[] {
    this.outline.note(target, part);
    return this.attempt(part, place, [js.leave(target)]);
  }

  private term(term: Term, place: Place): Statement[] {
    // Past a ^, only a choice fails where it begins, as a call of its scanner would.
    if (this.outline.has(term) && (!place.hard || term.kind === "choice"))
      return this.scanned(`this.${this.helperFor(term, "part")}(pos)`, term, place);
    const chars = singleChar(term);
    if (chars)
      return [
        js.unless(this.test(chars, term, place.code), this.failure(term, place)),
        this.step(chars),
      ];
    switch (term.kind) {
      case "literal":
        if (term.ignoreCase)
          return this.scanned(`this.matchCaseless(pos, ${stringLiteral(term.text)})`, term, place);
        return [
          js.unless(this.sees(term, place) ?? js.ALWAYS, this.failure(term, place)),
          js.run(`pos += ${term.text.length}`),
        ];
      case "call":
        return this.scanned(scannerCall(this.context, term.rule, "pos"), term, place);
      case "sequence":
        return this.sequence(term, place);
      case "choice":
        return this.choice(term, place);
      case "optional":
        return [this.optional(term.body, { ...place, isLast: false })];
      case "repeat":
        return this.repeat(term, { ...place, isLast: false });
      case "end":
      case "lookahead":
      case "predicate":
        return this.assertion(term, place);
      case "except":
        return this.except(term, place);
      case "described":
        return this.term(term.body, {
          ...place,
          hard: place.hard && { ...place.hard, description: term.description },
        });
      case "error":
        return [
          {
            kind: "stop",
            code: `this.raise(${stringLiteral(term.message)}, ${place.start ?? "pos"}, pos)`,
          },
        ];
      default:
        return childrenOf(term).flatMap((child) => this.term(child, place));
    }
  }

  private failure(term: Term, { hard, fail, here }: Place): Statement[] {
    const [first] = fail;
    const isBackAlready = first?.kind === "assign" && first.value === here;
    if (!hard) return isBackAlready ? fail.slice(1) : fail;
    const description =
      (term.kind === "call" && term.rule.definition.description) || hard.description;
    const names = description === null ? this.context.analysis.openings.names(term) : [description];
    const expected = this.context.constants.expected(names, `${this.hint} part`) || "[]";
    return [
      {
        kind: "stop",
        code: `this.failAt(pos, ${expected}${hard.unclosed ? `, ${hard.unclosed}` : ""})`,
      },
    ];
  }

  private scanned(call: string, term: Term, place: Place): Statement[] {
    const failure = this.failure(term, place);
    const [exit] = failure;
    const canFail = this.context.analysis.canFail(term);
    if (!canFail || (place.isLast && exit?.kind === "return")) return [js.assign("pos", call)];
    if (exit?.kind === "return")
      return [js.assign("pos", call), js.when(js.compare("pos", "===", this.noMatch), failure)];
    const subject = term.kind === "call" || this.outline.has(term) ? subjectOf(term) : null;
    const end = place.locals.claim(camelCase(`${subject ?? ""} end`));
    return [
      js.constant(end, call),
      js.when(js.compare(end, "===", this.noMatch), failure),
      js.assign("pos", end),
    ];
  }

  private optional(body: Term, place: Place): Statement {
    const { analysis, constants } = this.context;
    const opening = analysis.canMatch(body) ? null : analysis.openings.elsewhere(body);
    if (body.kind !== "call" || !opening)
      return js.block("optional", (done) => this.tryWithin(done, body, place));
    // A token that only reports a mistake is absent from valid input, and not worth a call there.
    const code = place.code ?? "this.codeAt(pos)";
    return js.when(constants.unitTest(opening.chars, code, [`${body.rule.name} start`]), [
      js.run(scannerCall(this.context, body.rule, "pos")),
    ]);
  }

  private sequence({ items }: Sequence, outer: Place): Statement[] {
    const start = outer.here ?? outer.locals.claim("partStart", "innerStart");
    const statements: Statement[] = outer.here ? [] : [js.ifNeeded(start, "pos")];
    let place: Place = { ...outer, here: start, start };
    for (const [index, item] of items.entries()) {
      const isLast = index === items.length - 1;
      if (item.kind === "cut")
        place = { ...place, hard: place.hard ?? { description: null, unclosed: null } };
      const closes =
        isLast &&
        (item.kind === "repeat" ? item.body : item).kind === "literal" &&
        items.slice(0, -1).some(({ kind }) => kind === "repeat") &&
        items[0]?.kind === "literal";
      const unclosed = closes
        ? `{ start: ${start}, name: ${stringLiteral(this.title)} }`.replace("start: start", "start")
        : null;
      statements.push(
        ...this.term(item, {
          ...place,
          hard: place.hard && { ...place.hard, unclosed },
          isLast: outer.isLast && isLast,
        }),
      );
      place = { ...place, code: null, here: null };
    }
    return statements;
  }

  private choice(choice: TermOf<"choice">, outer: Place): Statement[] {
    const { alternatives } = choice;
    const texts = alternatives.flatMap((part) =>
      part.kind === "literal" && !part.ignoreCase ? [part.text] : [],
    );
    if (texts.length === alternatives.length && texts.length >= MIN_TABLE) {
      return this.scanned(
        `this.matchOneOf(pos, ${this.context.constants.list(texts, [`${this.hint} texts`])})`,
        choice,
        outer,
      );
    }
    const leadsWithChar = (term: Term): boolean =>
      singleChar(term.kind === "sequence" ? (term.items[0] ?? term) : term) !== null;
    const code =
      outer.code ??
      (alternatives.filter(leadsWithChar).length > 1
        ? outer.locals.claim("code", "nextCode")
        : null);
    const place = { ...outer, code, start: null };
    const attempts = js.block("choice", (done) => {
      this.outline.note(done, choice);
      const matched = outer.isLast ? js.returns("pos") : js.leave(done);
      const tried = outer.hard ? alternatives : alternatives.slice(0, -1);
      return [
        ...tried.map((part) =>
          js.block("alternative", (failed) => [...this.tryWithin(failed, part, place), matched]),
        ),
        ...(outer.hard
          ? this.failure(choice, outer)
          : this.term(alternatives.at(-1) as Term, { ...place, locals: place.locals.inner() })),
      ];
    });
    return code === outer.code || code === null
      ? [attempts]
      : [js.ifNeeded(code, "this.codeAt(pos)"), attempts];
  }

  /** Tries a term, and on failure goes on with `otherwise` from where it began. */
  private attempt(term: Term, outer: Place, otherwise: Statement[]): Statement[] {
    const place = { ...outer, locals: outer.locals.inner(), hard: null, start: null };
    if (this.outline.has(term) || !this.context.analysis.failsLate(term))
      return this.term(term, { ...place, fail: otherwise });
    const decided = this.decidedAhead(term, { ...place, fail: otherwise });
    if (decided) return decided;
    const here = outer.here ?? place.locals.claim("before", "beforePart");
    const saving = outer.here ? [] : [js.ifNeeded(here, "pos")];
    const statements = this.term(term, {
      ...place,
      here,
      fail: [js.assign("pos", here), ...otherwise],
    });
    const [first] = term.kind === "sequence" ? term.items : [];
    const head = first && (runOf(first) ?? first);
    const opens = head && (singleChar(head) || head.kind === "literal") && this.sees(head, place);
    // Until the first character fits, there is nothing to save or restore.
    return opens
      ? [js.unless(opens, otherwise), ...saving, ...statements.slice(1)]
      : [...saving, ...statements];
  }

  /** A sequence that its first few characters decide tests them all before it moves. */
  private decidedAhead(term: Term, place: Place): Statement[] | null {
    const { canFail, mayRaise } = this.context.analysis;
    if (term.kind !== "sequence" || mayRaise(term)) return null;
    const { items } = term;
    const length = items.findLastIndex(canFail) + 1;
    const last = items[length - 1] as Term;
    const run = runOf(last);
    const heads = [...items.slice(0, length - 1), run ?? last];
    if (items.slice(length).some((item) => termsIn(item).some(codeOf))) return null;
    const tests: Condition[] = [];
    let [offset, isWide] = [0, false];
    for (const head of heads) {
      const test = isWide ? null : this.sees(head, offset === 0 ? place : { code: null }, offset);
      const chars = singleChar(head);
      if (!test || (!chars && head.kind !== "literal")) return null;
      tests.push(test);
      isWide = chars !== null && unitWidth(chars) !== "one";
      if (!isWide) offset += head.kind === "literal" ? head.text.length : 1;
    }
    const rest = [...(run ? [{ ...last, min: 0 }] : []), ...items.slice(length)];
    return [
      js.unless(js.all(...tests), place.fail),
      isWide ? js.assign("pos", `this.afterChar(pos + ${offset})`) : js.run(`pos += ${offset}`),
      ...this.sequence({ ...term, items: rest }, { ...place, code: null, here: null }),
    ];
  }

  private repeat(repeat: TermOf<"repeat">, outer: Place): Statement[] {
    const { body, min, max, separator } = repeat;
    const place = { ...outer, code: null, here: null };
    if (separator) return this.separated(repeat, place);
    const until = terminatorOf(body);
    if (until !== null && min === 0 && max === Infinity)
      return [js.assign("pos", `this.findEnd(pos, ${stringLiteral(until)})`)];
    const chars = singleChar(body);
    if (staysOnLine(body) && min === 0 && max === Infinity)
      return [js.assign("pos", "this.findLineEnd(pos)")];
    const counting = (limit: number): string => {
      const count = place.locals.claim("count", "round");
      return `let ${count} = 0; ${count} < ${limit}; ${count}++`;
    };
    if (chars && min <= 1 && max === Infinity) {
      const test = this.test(chars, body, null);
      // Halves of a pair both belong to such a class, so they can be passed one by one.
      const step = unitWidth(chars) === "undecided" ? this.step(chars) : js.run("pos++");
      if (min === 0) return [js.whileLoop(test, [step])];
      return [
        js.unless(this.test(chars, body, outer.code), this.failure(body, place)),
        js.whileLoop(test, [step], true),
      ];
    }
    if (min === 1 && max === Infinity && !outer.hard && body.kind !== "call") {
      const start = outer.here ?? place.locals.claim("runStart");
      return [
        ...(outer.here ? [] : [js.constant(start, "pos")]),
        ...this.repeat({ ...repeat, min: 0 }, place),
        js.when(js.compare("pos", "===", start), place.fail),
      ];
    }
    const once = (): Statement[] => this.term(body, { ...place, locals: place.locals.inner() });
    const required =
      min === 0
        ? []
        : min === 1
          ? this.term(body, { ...place, code: outer.code })
          : [js.loop(once, counting(min))];
    if (max === min) return required;
    if (max === min + 1)
      return [...required, ...this.term({ kind: "optional", body, at: repeat.at }, place)];
    if (max < Infinity)
      return [
        ...required,
        js.loop((done) => this.tryWithin(done, body, place), counting(max - min)),
      ];
    const { run, rest } = this.roundOf(body);
    const passRun = run ? this.repeat({ ...repeat, body: run, min: 0 }, place) : [];
    return [...required, js.loop((done) => [...passRun, ...this.tryWithin(done, rest, place)])];
  }

  private separated(repeat: TermOf<"repeat">, place: Place): Statement[] {
    const { body, min } = repeat;
    const next = this.nextItemOf(repeat);
    const rest = (): Statement => js.loop((done) => this.tryWithin(done, next, place));
    if (min > 0)
      return [
        js.block("first", () => this.term(body, { ...place, locals: place.locals.inner() })),
        rest(),
      ];
    return [
      js.block("list", (done) => [
        js.block("first", () => this.tryWithin(done, body, place)),
        rest(),
      ]),
    ];
  }

  private assertion(term: TermOf<"end" | "lookahead" | "predicate">, place: Place): Statement[] {
    const failure = this.failure(term, place);
    if (term.kind === "end")
      return [js.when(js.compare("pos", "!==", "this.source.length"), failure)];
    const statements: Statement[] = [];
    const holds =
      term.kind === "lookahead"
        ? (this.sees(term.body, place) ??
          js.compare(this.ahead(term.body, "lookahead"), "!==", this.noMatch))
        : new UserCodeWriter(
            this.context,
            { start: place.start ?? "pos", end: "pos", locals: place.locals, labels: new Map() },
            statements,
          ).condition(term);
    return [...statements, js.when(term.negated ? holds : js.not(holds), failure)];
  }

  /** Where a term would end, without moving there. */
  private ahead(term: Term, role: string, from = "pos"): string {
    const scan =
      term.kind === "call"
        ? scannerCall(this.context, term.rule, from)
        : `this.${this.helperFor(term, role)}(${from})`;
    return this.context.analysis.mayRaise(term) ? `this.matchAhead(() => ${scan})` : scan;
  }

  /** The name of a scanner for just this term. */
  private helperFor(term: Term, role: string): string {
    const { context, helpers } = this;
    const known = helpers.get(term);
    if (known) return known.name;
    const { name, comment, hint } = describePart(context, term, this.hint, role);
    // Set first, so that it stands above the scanners of its own parts.
    helpers.set(term, { name, code: "" });
    const writer = new ScannerWriter(context, hint, this.title, term, helpers);
    helpers.set(term, writer.method(name, comment));
    return name;
  }

  private except(term: TermOf<"except">, place: Place): Statement[] {
    const start = place.here ?? place.locals.claim("textStart");
    const { openings, canBeEmpty } = this.context.analysis;
    const alwaysRuns = (part: Term): boolean => canBeEmpty(part) || openings.hasEffects(part);
    const mayApply = (part: Term): boolean =>
      alwaysRuns(part) ||
      sets.overlaps(openings.first(part).chars, openings.first(term.body).chars);
    const others = term.excluded.filter((part) => !isComparable(part) && mayApply(part));
    const opens = (part: Term): Condition =>
      alwaysRuns(part)
        ? js.ALWAYS
        : this.context.constants.unitTest(openings.first(part).chars, `this.codeAt(${start})`, [
            `${this.hint} exception start`,
          ]);
    const end = others.length > 0 ? place.locals.claim("end", "textEnd") : "pos";
    const isExcluded = js.any(
      isAmongLiterals(this.context, `this.source.slice(${start}, pos)`, term.excluded, this.hint),
      ...others.map((part) =>
        js.all(
          opens(part),
          js.truthy(
            `this.within(${end}, () => ${this.ahead(part, "exception", start)} === ${end})`,
          ),
        ),
      ),
    );
    const failure = this.failure(term, place);
    const restoring =
      failure[0]?.kind === "return" ? failure : [js.assign("pos", start), ...failure];
    return [
      ...(place.here ? [] : [js.constant(start, "pos")]),
      ...this.term(term.body, {
        ...place,
        here: start,
        hard: null,
        fail: restoring,
        isLast: false,
      }),
      ...(end === "pos" ? [] : [js.constant(end, "pos")]),
      js.when(isExcluded, restoring),
    ];
  }

  private sees(term: Term, place: Pick<Place, "code">, offset = 0): Condition | null {
    const chars = singleChar(term);
    if (chars) return this.test(chars, term, place.code, offset);
    if (term.kind === "literal" && !term.ignoreCase)
      return js.truthy(`this.source.startsWith(${stringLiteral(term.text)}, ${offsetBy(offset)})`);
    const parts =
      term.kind === "choice"
        ? term.alternatives.map((part) => this.sees(part, place, offset))
        : [null];
    return parts.includes(null) ? null : js.any(...(parts as Condition[]));
  }

  private test(chars: CharClass, term: Term, code: string | null, offset = 0): Condition {
    const isFirst = this.body.kind === "sequence" && this.body.items[0] === term;
    const own = isFirst ? [`${this.hint} start`] : [`${this.hint} char`, `${this.hint} part`];
    const hints = term.kind === "call" ? [term.rule.name, `${term.rule.name} char`] : own;
    const pos = offsetBy(offset);
    return this.context.constants.classTest(chars, code ?? `this.codeAt(${pos})`, pos, hints);
  }

  private step(chars: CharClass): Statement {
    return unitWidth(chars) === "one" ? js.run("pos++") : js.assign("pos", "this.afterChar(pos)");
  }
}
