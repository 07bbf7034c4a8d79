// Writes expressions, with their lookaheads and labels, as a .peg file has them.

import * as sets from "../../../grammar/char-set.js";
import type { CharSet } from "../../../grammar/char-set.js";
import {
  categorySet,
  classText,
  literalText,
  membersText,
  quantifierText,
} from "../../characters.js";
import * as model from "../model.js";
import type { Expression, ExpressionOf } from "../model.js";

/** How tightly a text binds, from the loosest on. */
export const LEVEL = { choice: 0, sequence: 1, label: 2, except: 3, prefix: 4, suffix: 5, atom: 6 };

/** A class of more ranges than this is searched for Unicode categories. */
const MANY_RANGES = 50;

interface Written {
  text: string;
  level: number;
}

export interface Setting {
  spell: (name: string) => string;
  labels?: Map<Expression, string> | null;
  /** May give the name of a rule to stand for a long lookahead. */
  abbreviate?: (lookahead: Expression, text: string) => string | null;
}

export class ExpressionWriter {
  private readonly setting: Setting;
  /** Labels that stand more than once, whose values go into one flat array. */
  private readonly shared: Set<string>;

  constructor(setting: Setting) {
    this.setting = setting;
    const labels = [...(setting.labels?.values() ?? [])];
    this.shared = new Set(labels.filter((label, index) => labels.indexOf(label) !== index));
  }

  /** In parentheses if it binds more loosely than `level`. */
  write(part: Expression, level = LEVEL.choice, isRepeated = false): string {
    let written = this.bare(part, isRepeated);
    const label = this.setting.labels?.get(part);
    if (label) written = { text: `${label}:${within(written, LEVEL.prefix)}`, level: LEVEL.label };
    if (part.guard)
      written = {
        text: `${within(written, LEVEL.sequence)} ${this.guard(part.guard)}`,
        level: LEVEL.sequence,
      };
    return within(written, level);
  }

  private bare(part: Expression, isRepeated: boolean): Written {
    const inner = (child: Expression, level: number): string =>
      this.write(child, level, isRepeated);
    switch (part.kind) {
      case "literal":
        return { text: literalText(part.text, part.ignoreCase), level: LEVEL.atom };
      case "chars":
        return { text: charsText(part.set), level: LEVEL.atom };
      case "reference":
        return { text: this.setting.spell(part.name), level: LEVEL.atom };
      case "sequence": {
        const items = part.items.map((item) =>
          inner(item, item.kind === "except" ? LEVEL.prefix : LEVEL.sequence),
        );
        return { text: items.join(" "), level: LEVEL.sequence };
      }
      case "choice": {
        const text = part.alternatives.map((own) => inner(own, LEVEL.sequence)).join(" | ");
        return text === "" ? { text: "[]", level: LEVEL.atom } : { text, level: LEVEL.choice };
      }
      case "except": {
        const text = `${inner(part.body, LEVEL.prefix)} - ${inner(part.excluded, LEVEL.prefix)}`;
        return { text, level: LEVEL.except };
      }
      case "lookahead":
        return {
          text: (part.isNegative ? "!" : "&") + inner(part.body, LEVEL.suffix),
          level: LEVEL.prefix,
        };
      case "repeat":
        return this.repeat(part, isRepeated);
      case "prose":
        throw new Error("Prose is refused before a grammar is written");
    }
  }

  private repeat({ body, min, max, stop }: ExpressionOf<"repeat">, isRepeated: boolean): Written {
    const quantifier = (least: number, most: number): string =>
      least === 0 && most === 1 ? "?" : quantifierText(least, most);
    const label = this.setting.labels?.get(body);
    // `item:item*` reads better than `(item:item)*`, and gives the same where the label stands once.
    if (label && !stop && !body.guard && (max === 1 || !(isRepeated || this.shared.has(label)))) {
      const isSame = max > 1 || !(isRepeated || this.shared.has(label));
      const text = `${label}:${within(this.bare(body, false), LEVEL.atom)}${quantifier(min, max)}`;
      if (isSame) return { text, level: LEVEL.label };
    }
    const round = (level: number): string => this.write(body, level, isRepeated || max > 1);
    if (!stop) return { text: round(LEVEL.atom) + quantifier(min, max), level: LEVEL.suffix };
    const optional = `(${this.stop(stop)} ${round(LEVEL.sequence)})${quantifier(0, max - min)}`;
    if (min === 0) return { text: optional, level: LEVEL.suffix };
    const needed = min === 1 ? round(LEVEL.label) : round(LEVEL.atom) + quantifier(min, min);
    return { text: `${needed} ${optional}`, level: LEVEL.sequence };
  }

  stop(stop: Expression): string {
    return `!${this.lookahead(stop)}`;
  }

  guard(guard: Expression): string {
    const ways = model.alternativesOf(guard);
    const isEnd = (way: Expression | undefined): boolean =>
      way?.kind === "lookahead" && way.isNegative && way.body.kind === "chars";
    const [first] = ways;
    if (ways.length === 1 && isEnd(first)) return "!.";
    if (ways.length === 2 && first?.kind === "chars" && isEnd(ways[1])) {
      const others = charsText(sets.complement(first.set));
      if (others.length <= charsText(first.set).length) return `!${others}`;
    }
    return `&${this.lookahead(guard)}`;
  }

  private lookahead(part: Expression): string {
    // No label is written inside a lookahead.
    const text = new ExpressionWriter({ ...this.setting, labels: null }).write(part, LEVEL.suffix);
    return this.setting.abbreviate?.(part, text) ?? text;
  }
}

function within({ text, level }: Written, wanted: number): string {
  return level < wanted ? `(${text})` : text;
}

export function charsText(set: CharSet): string {
  const [only] = sets.sizeOf(set) === 1 ? sets.codesOf(set) : [];
  if (only !== undefined) return literalText(String.fromCodePoint(only), false);
  if (set.length <= MANY_RANGES) return classText(set);
  const withCategories = (own: CharSet): string => {
    const whole = ["L", "Nd"].filter((property) => sets.isSubset(categorySet(property), own));
    const rest = sets.subtract(own, sets.union(...whole.map(categorySet)));
    return whole.map((property) => `\\p{${property}}`).join("") + membersText(rest);
  };
  const [listed, others] = [withCategories(set), withCategories(sets.complement(set))];
  if (/^\\p\{\w+\}$/.test(listed)) return listed;
  return listed.length <= others.length ? `[${listed}]` : `[^${others}]`;
}
