// Statements that write text of which the tree keeps nothing: as little of it as will do.

import type { Printing } from "../../analysis/layout/printing.js";
import { reachable } from "../../analysis/terms/graph.js";
import {
  calleesOf,
  childrenOf,
  type Rule,
  type Term,
  type TermOf,
} from "../../analysis/terms/ir.js";
import { kindOf } from "../../analysis/terms/scanned.js";
import { js, verbatim, type Code } from "../code/code.js";
import type { Statement } from "../code/statements.js";
import { arrayOf, calling, countsOf, fillFor, inMode, OUT, quoted } from "./functions.js";
import { settingsOf, type PrintNames } from "./functions.js";
import { scannerPattern } from "./patterns.js";

type Echo = (term: TermOf<"same">) => Statement[] | undefined;

export class FillerWriter {
  private readonly printing: Printing;
  private readonly names: PrintNames;

  constructor(printing: Printing, names: PrintNames) {
    this.printing = printing;
    this.names = names;
  }

  /** `echo` writes a %same, where its label is a field. */
  of(term: Term, owner: Rule, echo?: Echo): Statement[] {
    const { canMatch } = this.printing.analysis;
    const inner = (part: Term | null): Statement[] => (part ? this.of(part, owner, echo) : []);
    if (!canMatch(term)) return [];
    switch (term.kind) {
      case "literal":
        if (!term.ignoreCase) return [calling(js`put`, OUT, quoted(term.text))];
        return [example(term.text, verbatim(scannerPattern(term) ?? ""))];
      case "class":
        return [
          example(this.printing.exampleOf(term, false), verbatim(scannerPattern(term) ?? "")),
        ];
      case "call":
      case "left":
        if (term.rule.isToken) return this.ofToken(term.rule);
        if (this.isInlined(term.rule)) return this.isSilent(term.rule) ? [] : inner(term.rule.body);
        return [calling(this.names.fillerOf(term.rule), OUT)];
      case "same":
        return echo?.(term) ?? inner(term.source?.binds[0] ?? null);
      case "sequence":
        return term.items.flatMap(inner);
      case "choice":
        return this.choice(term.alternatives.filter(canMatch), owner, echo);
      case "optional":
        return this.maybe(inner(term.body), term.body);
      case "repeat": {
        const [body, between] = [inner(term.body), inner(term.separator)];
        if (body.length + between.length === 0) return [];
        const separator = between.length > 0 ? fillFor(between) : null;
        const settings = settingsOf({
          ...countsOf(term),
          separator,
          spare: this.spareOf(term.body),
        });
        const last = term.trailing ? this.maybe(between, term) : [];
        return [calling(js`putSeveral`, OUT, fillFor(body), settings), ...last];
      }
      case "climb": {
        const rests = term.operators.map(({ body }) =>
          body.kind === "sequence" ? { ...body, items: body.items.slice(1) } : body,
        );
        const operators = this.choice(rests.filter(canMatch), owner);
        return [...inner(term.operand), calling(js`putSeveral`, OUT, fillFor(operators))];
      }
      case "skipping":
        return inMode(term.mode, inner(term.body));
      case "lookahead":
        return [];
      default:
        return "body" in term ? inner(term.body) : [];
    }
  }

  /** Whether a rule needs no function of its own. */
  isInlined(rule: Rule): boolean {
    return rule.body.kind === "literal" || this.isSilent(rule);
  }

  /** Whether a rule only looks ahead. */
  private isSilent({ body }: Rule): boolean {
    const { canBeEmpty, openings } = this.printing.analysis;
    return canBeEmpty(body) && openings.first(body).chars.length === 0;
  }

  private ofToken(rule: Rule): Statement[] {
    const { body, name } = rule;
    if (body.kind === "literal") return this.of(body, rule);
    const scanned = kindOf(rule)?.token;
    if (scanned) return [example("", quoted(scanned.type ?? ""))];
    const isOptional = this.printing.analysis.canBeEmpty(body);
    const written = [example(this.printing.exampleOf(body, isOptional), quoted(name))];
    return isOptional ? this.maybe(written, body) : written;
  }

  private maybe(statements: Statement[], term: Term): Statement[] {
    if (statements.length === 0) return [];
    return [calling(js`putMaybe`, OUT, fillFor(statements), this.spareOf(term))];
  }

  private choice(alternatives: Term[], owner: Rule, echo?: Echo): Statement[] {
    const options = new Map(alternatives.map((part) => [part, this.of(part, owner, echo)]));
    const filled = alternatives.filter((part) => options.get(part)?.length);
    const [usual] = endingFirst(filled, owner);
    if (!usual) return [];
    // An alternative that only looks ahead, such as `!.`, holds in few places.
    const isOptional = alternatives.some(({ kind }) => kind === "empty");
    const fills = filled.map((part) => fillFor(options.get(part) ?? []));
    if (filled.length < alternatives.length && !isOptional) fills.push(quoted(""));
    const index = filled.indexOf(usual);
    const written =
      fills.length > 1
        ? [calling(js`putAnyOf`, OUT, arrayOf(fills), index > 0 ? index : null)]
        : (options.get(usual) ?? []);
    return isOptional ? this.maybe(written, usual) : written;
  }

  /** Where nothing is skipped, optional whitespace is what keeps two tokens apart. */
  private spareOf(term: Term): Code | null {
    const { printing } = this;
    if (printing.modes.every((mode) => printing.spaceOf(mode) !== "")) return null;
    const parts = reachable([term], (part) =>
      part.kind === "call" ? [part.rule.body] : childrenOf(part),
    );
    const text = parts.size < MAX_SPARE_TERMS ? printing.blankOf(term) : "";
    return text ? quoted(text) : null;
  }
}

/** A larger part of a grammar is not searched for whitespace. */
const MAX_SPARE_TERMS = 60;

function example(text: string, scanner: Code): Statement {
  return calling(js`putExample`, OUT, quoted(text), scanner);
}

/** The first alternative is the one that is written, so it must not lead back to its rule. */
function endingFirst(alternatives: Term[], owner: Rule): Term[] {
  if (!reachable(alternatives.flatMap(calleesOf), ({ body }) => calleesOf(body)).has(owner)) {
    return alternatives;
  }
  const heights = new Map<Rule, number>();
  const heightOf = (term: Term): number => {
    switch (term.kind) {
      case "call":
      case "left":
        return term.rule.isToken ? 0 : (heights.get(term.rule) ?? Infinity) + 1;
      case "error":
        return Infinity;
      case "sequence":
        return Math.max(0, ...term.items.map(heightOf));
      case "choice":
        return Math.min(...term.alternatives.map(heightOf));
      case "climb":
        return heightOf(term.operand);
      case "repeat":
        return Math.max(
          0,
          ...[term.body, term.separator ?? term.body].slice(0, term.min).map(heightOf),
        );
      case "optional":
      case "lookahead":
        return 0;
      default:
        return "body" in term ? heightOf(term.body) : 0;
    }
  };
  const rules = [...reachable([owner], ({ body }) => calleesOf(body))];
  const isLower = (rule: Rule): boolean => heightOf(rule.body) < (heights.get(rule) ?? Infinity);
  for (let lower = rules.filter(isLower); lower.length > 0; lower = rules.filter(isLower)) {
    for (const rule of lower) heights.set(rule, heightOf(rule.body));
  }
  return alternatives.toSorted((a, b) => heightOf(a) - heightOf(b) || 0);
}
