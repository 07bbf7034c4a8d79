// The places at which a PEG tries something and, if that fails, goes on in another way.

import { bareSequence, childrenOf, type Rule, type Term, type TermOf } from "../terms/ir.js";

export interface Site {
  rule: Rule;
  /** The term under which the plan has this site: the body or alternative, or a list's separator. */
  key: Term;
  /** What is tried. After a list's first item, that is a separator and an item. */
  term: Term;
  /** The choice or loop that tries it. */
  owner: Term;
  /** What is tried in its place if it fails. */
  alternatives: Term[];
  /** If it may be left out, the term after which parsing then goes on. */
  skipped: Term | null;
  /** The item after `skipped`, if that comes next for certain. */
  next: Term | null;
}

export function sitesIn(rule: Rule): Site[] {
  const sites: Site[] = [];
  const visit = (owner: Term, next: Term | null): void => {
    const optional = (key: Term, term = key): Site => ({
      rule,
      key,
      term,
      owner,
      alternatives: [],
      skipped: owner,
      next,
    });
    if (owner.kind === "choice") {
      for (const [index, term] of owner.alternatives.slice(0, -1).entries()) {
        const alternatives = owner.alternatives.slice(index + 1);
        sites.push({ rule, key: term, term, owner, alternatives, skipped: null, next: null });
      }
    }
    if (owner.kind === "optional") sites.push(optional(owner.body));
    if (owner.kind === "climb") sites.push(...owner.operators.map(({ body }) => optional(body)));
    if (owner.kind === "repeat" && owner.trailing) {
      sites.push(...childrenOf(owner).map((part) => optional(part)));
    } else if (owner.kind === "repeat" && !owner.code) {
      if (owner.separator)
        sites.push(optional(owner.separator, nextItemOf(owner, owner.separator)));
      if (owner.separator ? owner.min === 0 : owner.min < owner.max)
        sites.push(optional(owner.body));
    }
    const children = childrenOf(owner);
    for (const [index, child] of children.entries()) {
      const later = children.slice(index + 1).find(({ kind }) => kind !== "depth");
      const isLabel = owner.kind === "bind" || owner.kind === "text" || owner.kind === "noted";
      visit(child, owner.kind === "sequence" ? (later ?? null) : isLabel ? next : null);
    }
  };
  visit(rule.body, null);
  return sites;
}

/** A separator and the item after it, whose value it has. */
function nextItemOf({ body, at }: TermOf<"repeat">, separator: Term): Term {
  const sequence = bareSequence([separator, body], at);
  return { ...sequence, result: { kind: "items", indexes: [1] } };
}
