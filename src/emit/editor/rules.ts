// The rules as an editor needs them. They log tokens, nodes, fields and list items, and build only
// those values that decide what is matched.

import type { Analysis } from "../../analysis/analyse.js";
import { termsUnder } from "../../analysis/facts/facts.js";
import { nameOf } from "../../analysis/facts/terminals.js";
import { withItems } from "../../analysis/plan/items.js";
import type { Variant } from "../../analysis/plan/noting.js";
import { asTerminal, childrenOf, codeOf, ordinary, termsIn } from "../../analysis/terms/ir.js";
import { termsOf, unwrap, withChildren, written } from "../../analysis/terms/ir.js";
import type { Rule, Sequence, Term, Terminal, TermOf } from "../../analysis/terms/ir.js";
import { kindOf } from "../../analysis/terms/scanned.js";
import { handedUp, labelsOf } from "../../analysis/values/labels.js";

/** The parser's method that logs a term, and the name that it is given. */
interface Note {
  verb: string;
  name?: string;
}

export class EditorRules implements Variant {
  readonly unwindsEverywhere = true;
  readonly isSilent = true;
  /** The rules that still give a value. */
  readonly valued: Set<Rule>;
  private readonly analysis: Analysis;
  /** The terms whose values and actions are kept. */
  private readonly kept: Set<Term>;
  /** The labels that code reads. */
  private readonly read: Set<Term>;
  private readonly fields: Set<Term>;
  /** What never becomes part of a result, and what code may count. */
  private readonly unlogged: Set<Term>;
  private readonly inspected: Set<Term>;

  constructor(analysis: Analysis) {
    this.analysis = analysis;
    const { used, values, program } = analysis;
    const rules = ordinary(used);
    const terms = termsOf(rules);
    const isDeciding = (term: Term): boolean =>
      codeOf(term) !== null && term.kind !== "sequence" && term.kind !== "compute";
    // An action may change a variable of %setup that a predicate reads.
    const hasEffects = program.grammar.setup.length > 0 && termsOf(used).some(isDeciding);
    this.read = new Set();
    const pending = terms.filter(isDeciding);
    const roots = [
      ...rules.filter(({ grows }) => grows || hasEffects).map(({ body }) => body),
      ...terms.filter(({ kind }) => kind === "narrow"),
    ];
    const readers = new Set([...pending, ...termsUnder(roots)]);
    for (const reader of readers) {
      for (const bind of values.labelsReadBy(reader).flatMap(({ binds }) => binds)) {
        if (this.read.has(bind)) continue;
        this.read.add(bind);
        // The operand of an operator is a value of the whole rule.
        const whole = bind.body.kind === "left" ? bind.body.rule.body : bind;
        roots.push(whole);
        for (const inner of termsUnder([whole])) readers.add(inner);
      }
    }
    this.kept = termsUnder(roots);
    this.valued = new Set([...analysis.valued].filter(({ body }) => this.kept.has(body)));
    this.fields = new Set(
      terms.flatMap((term) =>
        term.kind === "sequence" && term.result.kind === "node"
          ? labelsOf(term).flatMap(({ binds }) => binds)
          : [],
      ),
    );
    const asides = terms.flatMap((term) =>
      term.kind === "lookahead" ? term.body : term.kind === "except" ? term.excluded : [],
    );
    this.unlogged = new Set(asides.flatMap((term) => termsIn(term)));
    const counted = pending.flatMap((term) =>
      values.labelsReadBy(term).flatMap((own) => own.binds),
    );
    const isCounted = (term: Term): boolean =>
      handedUp(term).some(({ binds }) => binds.some((bind) => counted.includes(bind)));
    this.inspected = new Set(
      hasEffects
        ? terms
        : [...counted.flatMap((bind) => termsIn(bind)), ...terms.filter(isCounted)],
    );
  }

  adaptBody(copy: Term): Term {
    // Closers point to their openers, so each term must stay the object that it is.
    Object.assign(
      copy,
      withChildren(copy, (child) => this.adaptBody(child)),
    );
    const term = written(copy);
    // Each use of a rule with parameters has a method of its own, which is faster.
    delete copy.parameter;
    if (copy.kind === "described" || copy.kind === "recover") return copy.body;
    if (copy.kind === "bind") return this.bind(copy, term);
    if (copy.kind === "compute" && !this.kept.has(term)) return empty(term);
    if (copy.kind === "sequence" && term.kind === "sequence") return this.sequence(copy, term);
    if (this.unlogged.has(term)) return copy;
    if (copy.kind === "same") return noted(copy, { verb: "logToken", name: echoedName(copy) });
    const terminal = asTerminal(copy);
    if (terminal) return noted(copy, noteOf(terminal));
    if (copy.kind !== "repeat" || term.kind !== "repeat") return copy;
    const isFree = term.max === Infinity && !term.code && !this.inspected.has(term);
    if (!isFree || unwrap(term.body).kind === "class") return copy;
    return noted({ ...copy, body: noted(copy.body, { verb: "logItem" }) }, { verb: "logList" });
  }

  private bind(copy: TermOf<"bind">, term: Term): Term {
    const isLoggedLater = this.leads(term) || copy.body.kind === "operator";
    const body = isLoggedLater ? copy.body : noted(copy.body, this.fieldOf(term));
    return this.kept.has(term) ? { ...copy, body } : body;
  }

  /** The field of a first item is logged after it, so that alternatives can still share the item. */
  private sequence(copy: Sequence, term: Sequence): Term {
    const [first, sign] = term.items.map((item) => this.fieldOf(item));
    const items = [...copy.items];
    const operator = items.map(unwrap).find((item) => item.kind === "operator");
    if (operator && sign) items.splice(2, 0, ending(term, { ...sign, verb: "logOperator" }));
    const index = items.findIndex(({ kind }) => kind !== "depth");
    const isChecked = items[index + 1]?.kind === "level";
    if (first) items.splice(index + (isChecked ? 2 : 1), 0, ending(term, first));
    if (term.result.kind === "node" && !this.unlogged.has(term)) {
      const node = ending(term, { verb: "logNode", name: term.result.type });
      const isMixed = new Set(operator?.table.levels.map(({ type }) => type)).size > 1;
      items.push(operator && isMixed ? { ...node, table: operator.table } : node);
    }
    const logging = withItems(copy, items);
    const hasNeedlessAction = term.result.kind === "action" && !this.kept.has(term);
    return hasNeedlessAction ? { ...logging, result: { kind: "none" } } : logging;
  }

  private leads(term: Term): boolean {
    const parent = this.analysis.follow.parentOf(term);
    return parent?.kind === "sequence" && childrenOf(parent)[0] === term;
  }

  private fieldOf(term: Term): Note | null {
    const isField = term.kind === "bind" && term.body.kind !== "compute" && this.fields.has(term);
    return isField && !this.unlogged.has(term) ? { verb: "logField", name: term.name } : null;
  }
}

/** What the editor calls a token or a class. */
export function tokenNameOf(terminal: Terminal): string {
  if (terminal.kind !== "call") return nameOf(terminal);
  const scanned = kindOf(terminal.rule)?.token;
  return scanned ? (scanned.type ?? "any token") : terminal.rule.definition.name.text;
}

function echoedName({ label, source }: TermOf<"same">): string {
  const terminal = source?.binds[0] && asTerminal(unwrap(source.binds[0]));
  return terminal && terminal.kind !== "literal" ? tokenNameOf(terminal) : label;
}

function noteOf(terminal: Terminal): Note | null {
  if (terminal.silent) return { verb: "logMistake" };
  if (terminal.kind === "literal") return null;
  return { verb: terminal.kind === "call" ? "logToken" : "logClass", name: tokenNameOf(terminal) };
}

function noted(body: Term, note: Note | null): Term {
  return note ? { kind: "noted", id: 0, ...note, body, at: body.at, origin: written(body) } : body;
}

function ending(sequence: Term, note: Note): Term {
  return { ...(noted(empty(sequence), note) as TermOf<"noted">), endsSequence: true };
}

function empty({ at }: Term): Term {
  return { kind: "empty", at, origin: { kind: "empty", at } };
}
