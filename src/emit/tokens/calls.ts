// Code that scans a token, a literal or a set of texts at some offset.

import { casesOf } from "../../analysis/facts/terminals.js";
import { memoize } from "../../analysis/terms/graph.js";
import { isComparable, type Rule, type Term, type TermOf } from "../../analysis/terms/ir.js";
import { camelCase } from "../../analysis/terms/words.js";
import { classPattern } from "../../grammar/char-class.js";
import { charsOf, type CharSet } from "../../grammar/char-set.js";
import { js, verbatim, type Code, type Insert } from "../code/code.js";
import { any, truthy, type Condition } from "../code/conditions.js";
import { stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { wordList } from "../names/constants.js";

/** Where a token that begins at `pos` ends, or NO_MATCH. */
export function scannerCall(context: ModuleContext, rule: Rule, pos: Insert): Code {
  const scan = js`this.${context.names.methodOf(rule)}(${pos})`;
  if (rule.grows) return js`this.growToken(${stringLiteral(rule.name)}, ${pos}, () => ${scan})`;
  if (!context.plan.remembered.has(rule)) return scan;
  return js`this.rememberScan(this.${memoryOf(context, rule)}, ${pos}, () => ${scan})`;
}

/** The field that holds a rule's remembered results. */
export function memoryOf({ names }: ModuleContext, rule: Rule, verb = "scan"): string {
  return names.memberFor(
    rule,
    `${verb} memory`,
    `${camelCase(rule.name)}Memory`,
    camelCase(`${verb} ${rule.name} memory`),
  );
}

/** Where a literal that begins at `pos` ends, or NO_MATCH. */
export function literalScan(
  { constants }: ModuleContext,
  literal: TermOf<"literal">,
  pos: Insert,
): Code {
  const { text, ignoreCase } = literal;
  if (!ignoreCase) return js`this.matchText(${pos}, ${stringLiteral(text)})`;
  if (isComparable(literal as Term))
    return js`this.matchCaseless(${pos}, ${stringLiteral(text.toLowerCase())})`;
  const pattern = [...text].map((char) => classPattern(spellingsOf(char), false)).join("");
  return js`this.matchPattern(${pos}, ${constants.named(verbatim(`/${pattern}/uy`), ["caseless text"], text)})`;
}

/** No character beyond this one has another case. */
const LAST_CASED = 0x1e943;
const casedChars = memoize((last: number): string =>
  Array.from({ length: last + 1 }, (_, code) => String.fromCodePoint(code))
    .filter((char) => /\p{CWCM}/u.test(char))
    .join(""),
);

/** What `[char]i` matches. The flag `i` would also let "k" match the Kelvin sign, which `[k]i` does not. */
function spellingsOf(char: string): CharSet {
  if (char < "\x80") return casesOf(char.charCodeAt(0));
  const others = casedChars(LAST_CASED).match(
    new RegExp(classPattern(charsOf(char), false), "giu"),
  );
  return charsOf(char + (others ?? []).join(""));
}

/** Whether the source from `start` to `end` is one of those `terms` that are plain literals. */
export function isAmongLiterals(
  { constants }: ModuleContext,
  terms: Term[],
  [start, end]: [Insert, Insert],
  hint: string,
): Condition {
  const tests = [false, true].flatMap((ignoreCase) => {
    const own = terms.filter(isComparable).filter((literal) => literal.ignoreCase === ignoreCase);
    const texts = [...new Set(own.map(({ text }) => text))];
    if (texts.length === 0) return [];
    const trie = ignoreCase ? js`caseless(${wordList(texts)})` : js`trieOf(${wordList(texts)})`;
    return truthy(
      js`this.isAmong(${constants.named(trie, [`not ${hint}`], texts[0])}, ${start}, ${end})`,
    );
  });
  return any(...tests);
}
