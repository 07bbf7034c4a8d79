// With %scanner, `.` and `name - "if"` each match one token, so they become token rules as the
// names in %tokens are. The plan can then test for them as it does for any token.

import { callTo, isComparable, ordinary, termsIn } from "./ir.js";
import type { Rule, Term, TermOf } from "./ir.js";
import { pascalCase } from "./words.js";

/** What a token rule of a grammar with %scanner matches. */
export interface TokenKind {
  token: TermOf<"scanned">;
  excluded: TermOf<"literal">[];
}

export function kindOf({ body }: Rule): TokenKind | null {
  const [token, excluded] = body.kind === "except" ? [body.body, body.excluded] : [body, []];
  return token.kind === "scanned" ? { token, excluded: excluded.filter(isComparable) } : null;
}

/** Changes the rules in place, and gives the token rules that they now call. */
export function foldTokens(rules: Rule[]): Rule[] {
  const names = new Set(rules.map(({ name }) => name));
  const added = new Map<string, Rule>();

  // Inner terms come first, so that `. - "a"` finds a token on its left.
  for (const rule of ordinary(rules)) {
    for (const term of termsIn(rule.body).toReversed()) {
      if (term.kind === "class") become(term, anyToken(rule, term));
      if (term.kind !== "except" || !term.excluded.every(isPlainLiteral)) continue;
      const { body, excluded } = term;
      const call = body.kind === "bind" ? body.body : body;
      const kind = call.kind === "call" && !call.parameter && kindOf(call.rule);
      if (!kind) continue;
      const narrowed = { ...call, rule: without(call.rule, kind, excluded) };
      become(term, body.kind === "bind" ? { ...body, body: narrowed } : narrowed);
    }
  }
  return [...added.values()];

  function anyToken({ definition }: Rule, { at, silent }: TermOf<"class">): Term {
    const name = { text: "anyToken", at };
    const plain = { parameters: [], returns: null, skipping: null, comment: "", change: null };
    const rule = declare(".", name.text, {
      display: ".",
      definition: { ...definition, ...plain, name, isToken: true, description: "any token", at },
      body: { kind: "scanned", type: null, at },
    });
    return { ...callTo(rule, at), silent };
  }

  function without(rule: Rule, kind: TokenKind, more: Term[]): Rule {
    const excluded = [...kind.excluded, ...more.filter(isComparable)].map((own) => ({ ...own }));
    const { token } = kind;
    const texts = excluded.map(({ text, ignoreCase }) => [text, ignoreCase]).toSorted();
    const name = `unreserved${pascalCase(token.type ?? "token")}`;
    const body: Term = { kind: "except", body: { ...token }, excluded, at: token.at };
    return declare(JSON.stringify([token.type, texts]), name, { ...rule, body });
  }

  function declare(
    key: string,
    wanted: string,
    parts: Pick<Rule, "display" | "definition" | "body">,
  ): Rule {
    const known = added.get(key);
    if (known) return known;
    let name = wanted;
    for (let count = 2; names.has(name); count++) name = wanted + count;
    names.add(name);
    const rule: Rule = {
      ...parts,
      name,
      isToken: true,
      skipping: "nothing",
      absorbed: [],
      grows: false,
    };
    added.set(key, rule);
    return rule;
  }
}

function isPlainLiteral(term: Term): boolean {
  return isComparable(term) && term.parameter === undefined;
}

/** The term keeps its place, its layout hints and the parameter that it stands for. */
function become(term: Term, replacement: Term): void {
  for (const key of ["chars", "body", "excluded"]) Reflect.deleteProperty(term, key);
  Object.assign(term, replacement, { at: term.at });
}
