// Joins definitions into rules, and settles what every name and piece of prose stands for.

import { nearestName } from "../../../checks/names.js";
import type { Diagnostics } from "../../../grammar/diagnostics.js";
import * as model from "../model.js";
import type { Definition, Expression, ExpressionOf, Reference, Rule } from "../model.js";
import type { Source } from "./notations.js";
import { meaningOf } from "./prose.js";

const PROSE = { abnf: "prose", w3c: "only prose", iso: "a special sequence" };
const NOTHING = /^\W*(empty|nothing|epsilon|ε)\W*$/i;
/** `<host, see [URI], Section 3.2.2>`, `<host>` and `[http://www.w3.org/TR/REC-xml#NT-Char]`. */
const POINTER = /#NT-(\w+)\]|^([\w-]+)(?:,?\s+(?:see|defin\w+|as|from|in RFC)\b[^]*)?$/;
/** `SP = <Defined in RFC 5234>` points at the rule of its own name. */
const ELSEWHERE = /^(?:see|(?:as )?(?:defined|specified) (?:in|by)|from|imported from)\b/i;
/** Fewer undefined words than this are likelier to be slips than keywords. */
const MIN_BARE_WORDS = 4;
/** Words that stand for a kind of token which the source leaves undefined, and are no keywords. */
const TERMINAL_NAME = /^(id|ident|identifier|name|num|number|numeral|string|literal|newline)$/;

export function resolveRules(source: Source, diagnostics: Diagnostics): Rule[] {
  return new Resolver(source, diagnostics).resolve();
}

class Resolver {
  private readonly rules = new Map<string, Rule>();
  private readonly keywords = new Set<string>();
  private readonly missing = new Set<string>();
  private bareWords = new Set<string>();
  private readonly source: Source;
  private readonly diagnostics: Diagnostics;

  constructor(source: Source, diagnostics: Diagnostics) {
    this.source = source;
    this.diagnostics = diagnostics;
  }

  resolve(): Rule[] {
    this.joinDefinitions();
    this.bareWords = this.findBareWords();
    for (const rule of this.rules.values()) {
      rule.body = model.rewritten(rule.body, (part) => {
        if (part.kind === "prose") return this.readProse(part, rule);
        return part.kind === "reference" ? this.readName(part, rule) : part;
      });
    }
    if (this.keywords.size > 0) {
      const some = [...this.keywords].slice(0, 3).join(", ");
      this.source.notes.push(`Words that no rule defines are keywords, such as ${some}.`);
    }
    return [...this.rules.values()];
  }

  /** Keywords that were set in bold type lose that when copied: `while exp do block end`. */
  private findBareWords(): Set<string> {
    const { family, keyOf } = this.source;
    const parts = [...this.rules.values()].flatMap(({ body }) => model.partsIn(body));
    const quotesWords = parts.some((own) => own.kind === "literal" && /^[a-z]{2,}$/.test(own.text));
    const words = new Set(
      parts
        .flatMap((own) => (own.kind === "reference" ? [own.name] : []))
        .filter((name) => /^[a-z]{2,}$/.test(name) && !this.rules.has(keyOf(name))),
    );
    const isBare = family === "wirth" && !quotesWords && words.size >= MIN_BARE_WORDS;
    return isBare ? new Set([...words].filter((word) => !TERMINAL_NAME.test(word))) : new Set();
  }

  private joinDefinitions(): void {
    const { definitions, keyOf, file, family } = this.source;
    const shapes = new Map<string, string>();
    const all = definitions.map((own, index) => this.withProse(own, definitions[index + 1]));
    const isPointer = ({ name, alternatives }: Definition): boolean =>
      keyOf(pointedAt(model.group(alternatives), name) ?? "") === keyOf(name);
    const spelledOut = new Set(all.filter((own) => !isPointer(own)).map(({ name }) => keyOf(name)));
    for (const definition of all) {
      const { name, at, isAddition } = definition;
      const key = keyOf(name);
      const shape = model.shapeOf(model.group(definition.alternatives));
      // Where several documents were joined, one may repeat a rule of another, or point at it.
      if (shapes.get(key) === shape || (isPointer(definition) && spelledOut.has(key))) continue;
      if (!isAddition && shapes.has(key) && name !== model.PASS)
        this.diagnostics.error(
          { file, ...at },
          `"${name}" is already defined`,
          "rename one, or join the two",
        );
      if (!isAddition) shapes.set(key, shape);
      const standard = this.standardRule(name)?.definition;
      if (standard && isAddition && family === "abnf" && !this.rules.has(key))
        this.add({ ...standard, at });
      const isStandard = standard && isPointer(definition);
      this.add(isStandard ? { ...definition, alternatives: standard.alternatives } : definition);
    }
  }

  private add({ name, at, alternatives, isTerminal = false }: Definition): Rule {
    const key = this.source.keyOf(name);
    const known = this.rules.get(key);
    const earlier = known ? model.alternativesOf(known.body) : [];
    const bodies = alternatives.map(({ body }) => body);
    const body: Expression = { kind: "choice", alternatives: [...earlier, ...bodies] };
    const rule = Object.assign(known ?? { name, at, isToken: isTerminal }, { body });
    if (bodies.some(({ notes }) => notes?.some((note) => /\bws: ?explicit/.test(note))))
      Object.assign(rule, { isTight: true });
    this.rules.set(key, rule);
    return rule;
  }

  /** A rule with nothing but a comment is described by that comment. */
  private withProse(definition: Definition, next: Definition | undefined): Definition {
    const { comments, family, file } = this.source;
    const [only, ...others] = definition.alternatives;
    if (!only || others.length > 0 || only.at.start < only.at.end) return definition;
    const limit = /[;.]/.test(file.text.charAt(definition.end - 1))
      ? definition.end
      : (next?.at.start ?? Infinity);
    const comment = comments.find(({ start }) => start > definition.at.start && start < limit);
    const text = comment?.text.replace(/^(\/\*|\(\*|\/\/|#)|\*[/)]$/g, "") ?? "";
    const isProse =
      comment?.text.startsWith("/*") || family === "w3c" || meaningOf(text, () => null);
    if (!isProse || NOTHING.test(text)) return definition;
    const body: Expression = { kind: "prose", text, notes: only.body.notes ?? [] };
    return { ...definition, alternatives: [{ ...only, body }] };
  }

  private standardRule(name: string): { heading: string; definition: Definition } | undefined {
    const { libraries, keyOf } = this.source;
    return libraries
      .flatMap(({ heading, definitions }) =>
        definitions.map((definition) => ({ heading, definition })),
      )
      .find(({ definition }) => keyOf(definition.name) === keyOf(name));
  }

  private ruleCalled(name: string, caller: Rule): Rule | undefined {
    const own = this.rules.get(this.source.keyOf(name));
    const standard = own ? undefined : this.standardRule(name);
    if (!standard) return own;
    const { heading, definition } = standard;
    if (this.source.family !== "abnf" && caller.heading === undefined) {
      // Only ABNF promises such rules, so elsewhere a slip of the pen is likelier.
      const { definitions } = this.source;
      if (definitions.some((other) => other.name.toLowerCase() === name.toLowerCase())) return own;
      this.source.notes.push(`"${name}" is not defined, and gets its usual meaning.`);
    }
    return Object.assign(this.add({ ...definition, at: caller.at }), { heading });
  }

  private readName(part: Reference, rule: Rule): Expression {
    const { name, at } = part;
    const { family, file } = this.source;
    const target = this.ruleCalled(name, rule);
    if (target) return { ...part, name: target.name };
    if (family !== "abnf" && name === "EOF") return model.endOfInput();
    if (family !== "abnf" && NOTHING.test(name)) return model.literal("");
    const names = [...this.rules.values()].map((own) => own.name);
    // Wirth writes keywords bare, in capitals; unless the rules have such names themselves.
    const isCapital = (word: string): boolean => /^[A-Z]{2,}$/.test(word);
    const isWirths = family === "wirth" && isCapital(name) && !names.some(isCapital);
    if (isWirths || this.bareWords.has(name)) {
      this.keywords.add(name);
      return model.literal(name);
    }
    if (this.missing.has(name)) return part;
    this.missing.add(name);
    const near = nearestName(name, names);
    const fix = near === undefined ? null : `did you mean "${near}"?`;
    this.diagnostics.error({ file, ...at }, `There is no rule called "${name}"`, fix);
    return part;
  }

  private readProse(part: ExpressionOf<"prose">, rule: Rule): Expression {
    const { family, file, notes } = this.source;
    const at = part.at ?? rule.at;
    const called = (name: string): Expression | null => {
      const target = this.ruleCalled(name, rule);
      return target && target !== rule ? model.reference({ name: target.name, at }) : null;
    };
    const pointed =
      family === "abnf" || part.text.startsWith("[http") ? pointedAt(part, rule.name) : undefined;
    const meaning = (pointed && called(pointed)) || meaningOf(part.text, called);
    if (meaning) {
      notes.push(`In "${rule.name}", the words "${part.text.trim()}" are written out.`);
      return meaning;
    }
    const kind = family === "abnf" ? "abnf" : part.at && family !== "w3c" ? "iso" : "w3c";
    this.diagnostics.error(
      { file, ...at },
      `"${rule.name}" holds ${PROSE[kind]}, which no parser can be made from`,
      pointed && family === "abnf"
        ? `add the rule "${pointed}" from the document that defines it`
        : "replace it with the characters or rules that it describes",
    );
    return part;
  }
}

/** The name of the rule that a piece of prose refers to. */
function pointedAt(part: Expression, ownName: string): string | undefined {
  if (part.kind !== "prose") return undefined;
  if (ELSEWHERE.test(part.text.trim())) return ownName;
  const found = POINTER.exec(part.text.trim());
  return found?.[1] ?? found?.[2];
}
