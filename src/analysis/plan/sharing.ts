// Alternatives that begin alike parse their beginning once: `a b | a c` becomes `a (b | c)`.

import type { Facts } from "../facts/facts.js";
import { keyOf } from "../facts/terminals.js";
import { bindsKeptAsText } from "../values/echoes.js";
import { reachable } from "../terms/graph.js";
import { asTerminal, calleesOf, childrenOf, choiceOf, codeOf, isGiven } from "../terms/ir.js";
import { termsIn, termsOf, withChildren, written } from "../terms/ir.js";
import type { Rule, Sequence, Term } from "../terms/ir.js";
import { handedUp } from "../values/labels.js";

export function shareBeginnings(rules: Rule[], facts: Facts): void {
  const sharing = new Sharing(facts);
  for (const rule of rules) rule.body = sharing.inside(rule.body);
}

class Sharing {
  private readonly facts: Facts;
  /** A shared beginning holds only values, and %same needs the text of these labels. */
  private readonly echoed: Set<Term>;

  constructor(facts: Facts) {
    this.facts = facts;
    this.echoed = new Set(bindsKeptAsText(termsOf(facts.used)));
  }

  inside(term: Term): Term {
    // Closers and held values point to terms, so each term must stay the object that it is.
    Object.assign(
      term,
      withChildren(term, (child) => this.inside(child)),
    );
    // The order of what fails shows in the error if `-` refuses the match.
    const isFree = term.kind === "choice" && !this.facts.refusable.has(written(term));
    if (!isFree) return term;
    const alternatives = this.among(term.alternatives);
    const isWhole = alternatives.length === 1 && term.parameter === undefined;
    return isWhole ? (alternatives[0] as Term) : Object.assign(term, { alternatives });
  }

  private among(alternatives: Term[]): Term[] {
    const open = alternatives.map((term) => ({ term, keys: this.keysOf(this.opened(term)) }));
    const result: Term[] = [];
    for (let first = open.shift(); first; first = open.shift()) {
      const members = [first];
      const [key] = first.keys;
      const head = leftToParse(this.opened(first.term))[0];
      const last = key === undefined ? -1 : open.findLastIndex(({ keys }) => keys[0] === key);
      for (const other of open.slice(0, last + 1)) {
        if (other.keys[0] === key) members.push(other);
        else if (!this.mayPass(head as Term, other.term)) break;
      }
      const length = first.keys.findIndex((own, index) =>
        members.some(({ keys }) => keys[index] !== own),
      );
      const terms = members.map(({ term }) => term);
      const count = length < 0 ? first.keys.length : length;
      if (members.length === 1 || !this.isWorthIt(terms, count)) {
        result.push(first.term);
        continue;
      }
      for (const member of members.slice(1)) open.splice(open.indexOf(member), 1);
      result.push(
        this.fork(
          terms.map((term) => this.opened(term)),
          count,
          terms,
        ),
      );
    }
    return result;
  }

  /** A rule that is used nowhere else can give its body to the choice that calls it. */
  private opened(term: Term): Term {
    if (term.kind !== "call" || !term.rule.origin || term.rule.grows || term.parameter) return term;
    const { follow, program } = this.facts;
    const { origin, body } = term.rule;
    const isSole = follow.callsOf(origin).length === 1 && !program.starts.includes(origin);
    const isPlain = body.kind === "sequence" && origin.definition.parameters.length === 0;
    return isSole && isPlain && written(body).kind === "sequence" ? body : term;
  }

  /** A rule keeps its own method unless the shared part can be long: a short look ahead is clearer. */
  private isWorthIt(members: Term[], count: number): boolean {
    const head = leftToParse(this.opened(members[0] as Term)).slice(0, count);
    if (head.every(({ kind }) => kind === "level" || kind === "depth")) return false;
    if (members.every((term) => this.opened(term) === term)) return true;
    const called = (term: Term): Rule[] => calleesOf(term).filter(({ isToken }) => !isToken);
    const rules = reachable(
      head.flatMap((item) => called(written(item))),
      ({ body }) => called(body),
    );
    return [...rules].some((rule) => this.facts.recursion.has(rule));
  }

  /** Whether an alternative that begins with `head` may be tried before `other`, though it comes after. */
  private mayPass(head: Term, other: Term): boolean {
    const { openings, overlap, canBeEmpty } = this.facts;
    const items = leftToParse(other).filter(({ kind }) => kind !== "depth");
    if (![head, ...items].every((item) => item.origin)) return false;
    const [own, theirs] = [written(head), items.map(written)];
    if (canBeEmpty(own) || theirs.every(canBeEmpty)) return false;
    return !overlap.between(openings.first(own), openings.firstOfAll(theirs));
  }

  private keysOf(alternative: Term): string[] {
    const keys = leftToParse(alternative).map((item) => {
      const body = item.kind === "bind" ? item.body : item;
      const isPure = !body.origin || !this.facts.openings.hasEffects(body.origin);
      if (!isPure || handedUp(body).length > 0 || this.echoed.has(written(item))) return null;
      const terminal = asTerminal(body);
      return terminal ? keyOf(terminal) : valueKey(body);
    });
    return keys.slice(0, keys.includes(null) ? keys.indexOf(null) : undefined) as string[];
  }

  private fork(members: Term[], count: number, asWritten: Term[]): Term {
    const rows = members.map((member) => leftToParse(member).slice(0, count).map(unbound));
    // A literal that leads only to a %error is still expected for the others' sake.
    const head = (rows[0] ?? []).map((item, index) => {
      const column = rows.map((row) => row[index] as Term);
      return column.find((own) => !asTerminal(own)?.silent) ?? item;
    });
    const sources = new Map(
      rows.flatMap((row) => row.map((item, index) => [item, head[index] as Term] as const)),
    );
    for (const term of members.flatMap((member) => termsIn(member))) {
      const opener = term.opener && sources.get(term.opener);
      if (opener) term.opener = opener;
    }
    const hold = (item: Term): Term => {
      const source = sources.get(unbound(item));
      if (!source) return item;
      const held: Term = { kind: "held", source, at: item.at, origin: written(unbound(item)) };
      return item.kind === "bind" ? { ...item, body: held } : held;
    };
    const tails = members.map((member): Term =>
      isOpen(member) ? { ...member, items: member.items.map(hold), continues: true } : hold(member),
    );
    const { at } = members[0] as Term;
    const origin: Term = { kind: "choice", alternatives: asWritten.map(written), at };
    const rest = choiceOf(this.among(tails), at);
    if (rest.kind === "choice") rest.origin = origin;
    const fork: Sequence = {
      kind: "sequence",
      items: [...head, rest],
      result: { kind: "items", indexes: [count] },
      ownsLabels: false,
      at,
      origin,
    };
    return members.some(({ continues }) => continues) ? { ...fork, continues: true } : fork;
  }
}

/** Whether a sequence is a shared beginning, followed by the choice of the ways to go on. */
export function isFork(term: Term): boolean {
  return term.kind === "sequence" && term.origin?.kind === "choice";
}

function unbound(item: Term): Term {
  return item.kind === "bind" ? item.body : item;
}

function leftToParse(alternative: Term): Term[] {
  return (isOpen(alternative) ? alternative.items : [alternative]).filter((item) => !isGiven(item));
}

/** An argument stays whole, so that one method can serve for all uses of its rule. */
function isOpen(term: Term): term is Sequence {
  return term.kind === "sequence" && !isFork(term) && term.parameter === undefined;
}

/** Equal for terms that match the same text and give equal values; null if they must stay apart. */
function valueKey(term: Term): string | null {
  if (codeOf(term) || isFork(term) || ["cut", "error", "operator"].includes(term.kind)) return null;
  const parts = childrenOf(term).map(valueKey);
  if (term.kind === "recover" && term.until) parts.push(valueKey(term.until));
  if (parts.includes(null)) return null;
  const own = Object.entries(term).flatMap(([name, value]: [string, unknown]) => {
    if (name === "rule" || name === "mode") return (value as Partial<Rule>).name ?? value;
    if (name === "chars" && term.kind === "class") return term.chars.source;
    if (name === "result" || name === "types") return [value];
    return typeof value === "object" || name === "isIndented" ? [] : String(value);
  });
  return JSON.stringify([own, parts]);
}
