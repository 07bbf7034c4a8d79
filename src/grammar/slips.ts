// Turns the reader's errors into advice. Most slips are habits from other grammar formats.

import { DIRECTIVES, INSIDE_RULES, listed } from "./keywords.js";
import { LIMITS } from "./limits.js";
import { outlineOf, piecesOf, unclosedAmong } from "./outline.js";
import type { Place } from "./source.js";
import type { ParseError } from "./syntax.js";

export interface Slip {
  at: Place;
  message: string;
  fix: string;
  /** Nothing after it can be read as it was meant. */
  spoilsRest?: boolean;
}

const UNCLOSED: [reason: string, fix: string][] = [
  ["This string", "end it with the same quote on this line; write a line break as \\n"],
  ["This character class", "end it with ] on this line; write a bracket inside it as \\]"],
  ["This brace", "add the missing }"],
  ["This comment", "end it with */"],
];

const LOOKALIKES: [char: RegExp, name: string, fix: string][] = [
  [/[‘’‚“”„]/, "a curly quote", `replace it with a straight quote, " or '`],
  [/[\u00A0\u202F\u2007]/, "a no-break space", "replace it with an ordinary space"],
  [/[\u200B-\u200D\u2060\uFEFF]/, "an invisible character", "delete it"],
  [/[–—−]/, "a typographic dash", "replace it with a hyphen, -"],
];

const RULE_FORM = 'write a rule as: Name<parameters> "description" returns Type skipping name = …';
const NAME_CHARS = "A name holds only ASCII letters, digits and _";
const ONE_WORD = "a rule's name is one word, and only `token` may stand before it";
const ONE_ENDING = "end a sequence with an action or a node name, not both";

/** What each of these needs after it, as an example. */
const OPERANDS: Record<string, string> = {
  "%skip": "%skip [ \\t\\r\\n]+",
  "%comment": '%comment "#" [^\\n]*',
  "%word": "%word [A-Za-z0-9_]",
  "%start": "%start Program, Expression",
  "%import": '%import "./other.peg"',
  "%code": "%code { … }",
  "%setup": "%setup { … }",
  "%state": "%state { 0 }",
  "%options": "%options { strict?: boolean }",
  "%as": '%as "name"',
  "%error": '%error "message"',
  "%update": "%update { state + 1 }",
  "%same": "%same label",
  "%times": "%times { count }",
  "%tag": "%tag kind",
  "%scanner": "%scanner { scan(input) }",
  "%tokens": '%tokens name, number "a number"',
  "%override": '%override Name = "text"',
  "%extend": '%extend Name = "text"',
  until: 'until ";"',
  returns: "returns number",
  skipping: "skipping nothing",
  "->": "-> Name",
};

/**
 * The first that fits is taken. `before` is tried on the definition up to the error, with strings,
 * classes and comments emptied, and `at` on the text from there on.
 */
const HABITS: { before?: RegExp; at: RegExp; message?: string; fix: string }[] = [
  {
    at: new RegExp(String.raw`^%(?!(${[...DIRECTIVES, ...INSIDE_RULES].join("|")})\b)\w+`),
    message: "There is no $&",
    fix: `the directives are ${listed(DIRECTIVES)}; inside a rule there are ${listed(INSIDE_RULES)}`,
  },
  { before: /^$/, at: /^%/, fix: "it belongs inside a rule, before any action or -> Name" },
  { before: /(\}|->\s*\w+)\s*$/, at: /^%right/, fix: "put %right before the action or -> Name" },
  {
    at: /^%nonassoc/,
    fix: "put one of %nonassoc and %right after the operator's last operand, before any action or -> Name",
  },
  { at: /^%times/, fix: "put it after what it repeats, as in Item %times { count }" },
  { at: /^%trailing/, fix: 'put it after a list, as in Item ** "," %trailing' },
  { at: /^%indent/, fix: "put it after what it indents, as in body:Statement* %indent" },
  { at: /^#/, fix: "begin a comment with //" },
  { before: /\($/, at: /^\*/, fix: "write a comment as /* … */" },
  {
    before: /^$/,
    at: /^\{/,
    fix: "write %code { … } for the module, or %setup { … } for each parse",
  },
  { before: /^$/, at: /^;/, fix: "remove it" },
  { before: /^$|[=|/(]\s*$/, at: /^<\w/, fix: "write a rule's name without < and >" },
  {
    before: /^(token )?\w+$/,
    at: /^[-.]\w/,
    message: NAME_CHARS,
    fix: "join its words as in my_rule or MyRule",
  },
  {
    at: /^[^\P{L}\p{ASCII}]/u,
    message: NAME_CHARS,
    fix: "rename it, or put it in quotes to match that text",
  },
  {
    before: /^(token )?\w+\s*("")?\s*$/,
    at: /^(::?=?|->|→|←)/,
    fix: "define a rule with =, <- or ::=",
  },
  {
    before: /^\w+$|\n\s*\w+\(.*\)\s*$/,
    at: /^[(=]/,
    fix: "write parameters as List<item>, and arguments as List<Value>",
  },
  { before: /^\w+ +$/, at: /^\w+\s*=/, fix: ONE_WORD },
  { before: /\n\w+ +\w+\s*$/, at: /^=/, fix: ONE_WORD },
  { before: /=.*[ (]\w+$/s, at: /^=\S/, fix: "write a label with a colon, as in name:value" },
  {
    before: /=.*\w\s*("")?\s*$/s,
    at: /^(=(?!>)|<-|::=)/,
    fix: "begin each rule on a new line, or after a ;",
  },
  {
    before: /=.*\S\s*$/s,
    at: /^(=>|→)/,
    fix: "name a node with -> Name, or give a value with { code }",
  },
  { before: /\w:\s*$/, at: /^@/, fix: "put the @ before the label" },
  { before: /:\s*\w+$/, at: /^:/, fix: "give an expression one label" },
  {
    before: /[=|/(]\s*$/,
    at: /^\{/,
    fix: 'an action needs something before it; to match nothing, write "" { … }',
  },
  { before: /\}\s*$/, at: /^->/, fix: ONE_ENDING },
  { before: /->\s*\w+\s*$/, at: /^\{/, fix: ONE_ENDING },
  {
    before: /=.*[^\s:&!]\{\}\s*$/s,
    at: /^[\w"'[(.@$&!^\\%]/,
    fix: "braces with code in them are an action, which ends a sequence; to repeat by a count, write e %times { count }",
  },
  {
    before: /=.*(\s\{\}|->\s*\w+|%right|%nonassoc)\s*$/s,
    at: /^[\w"'[(.@$&!^\\%]/,
    fix: "%right, an action and -> Name end a sequence; put it in parentheses to go on",
  },
  {
    before: /^%word\s*\S+$/,
    at: /^[*+]/,
    fix: "give %word one character class, with no repetition",
  },
  { before: /^%(start|tokens).*\w\s+$/, at: /^\w/, fix: "separate the names with commas" },
  { before: /[=|/(]\s*$/, at: /^[|/)]/, fix: 'to match nothing, write ""' },
  {
    before: /=/,
    at: /^,/,
    fix: 'separate the elements of a sequence with spaces; to match a comma, write ","',
  },
  { at: /^~/, fix: "to match any character but some, write [^abc] or !e ." },
  { at: /^`/, fix: `write text in " or ' quotes` },
  { at: /^\\[pP]/, fix: "write a Unicode property in braces, as in \\p{L}" },
  {
    at: /^\\/,
    fix: 'outside quotes and classes there are only \\d, \\w, \\s and \\p{…}; write others as in "\\n"',
  },
  { before: /=/, at: /^[)\]}]/, fix: "remove it, or add the bracket that it closes" },
  {
    before: /[=|/(]\s*$/,
    at: /^[*+?]/,
    fix: "put it after what it applies to, or in quotes to match that text",
  },
];

/** `start` is where the definition begins; it `isCutShort` if the error is at the next one. */
export function explainSlip(
  error: ParseError,
  at: Place,
  start: number,
  isCutShort: boolean,
): Slip {
  const { reason, expected } = error;
  const { file } = at;
  if (reason.startsWith("The input is nested")) return tooDeepAt(at);
  const rest = file.text.slice(at.start, at.start + 200).replace(/\n[^]*/, "");
  // A curly quote that was meant to end a string is the reason why it has no end.
  const suspect = reason.startsWith("This string") ? Math.max(0, rest.search(/[’”]/)) : 0;
  const lookalike = LOOKALIKES.find(([char]) => char.test(rest.charAt(suspect)));
  if (lookalike) {
    const place = { file, start: at.start + suspect, end: at.start + suspect + 1 };
    return { at: place, message: `This is ${lookalike[1]}`, fix: lookalike[2] };
  }
  const unclosed = UNCLOSED.find(([opening]) => reason.startsWith(opening));
  if (unclosed)
    return { at, message: reason, fix: unclosed[1], spoilsRest: unclosed[0] === "This comment" };

  const pieces = piecesOf({ file, start, end: at.start });
  const last = pieces.at(-1);
  const example = last && Object.hasOwn(OPERANDS, last.text) ? OPERANDS[last.text] : undefined;
  const isInHead = expected.includes('"="');
  const wanted = isInHead ? '"="' : expected.includes("expression") ? "expression" : expected[0];
  const bracket = expected.includes('")"') ? "(" : expected.includes('">"') ? "<" : null;
  if (last && wanted && isCutShort) {
    const opening = bracket && unclosedAmong(pieces, bracket);
    if (opening && bracket === "(")
      return { at: opening, message: "This group is never closed", fix: "add the missing )" };
    if (opening)
      return { at: opening, message: "This < is never closed", fix: "add the missing >" };
    const fix = example
      ? `write, for example: ${example}`
      : isInHead
        ? RULE_FORM
        : /^([=|/]|<-|::=)$/.test(last.text)
          ? 'add one; to match nothing, write ""'
          : `add one, or remove the ${last.text}`;
    return { at: last.at, message: `Expected ${wanted} after ${last.text}`, fix };
  }

  // After a whole expression nearly any operator may come, and listing them all helps nobody.
  const found = reason.replace(/^Expected .*? but found |^Unexpected |; (the|did) .*$/g, "");
  const isVague = !isInHead && (expected.includes('";"') || bracket !== null || !wanted);
  const message = isVague ? `Unexpected ${found}` : `Expected ${wanted} but found ${found}`;
  if (example && !isVague) return { at, message, fix: `write, for example: ${example}` };
  const before = outlineOf(pieces, at);
  const habit = HABITS.find((own) => own.at.test(rest) && (own.before?.test(before) ?? true));
  const [match = ""] = habit?.at.exec(rest) ?? [];
  if (habit?.message) {
    const place = { ...at, end: match.startsWith("%") ? at.start + match.length : at.end };
    return { at: place, message: habit.message.replace("$&", () => match), fix: habit.fix };
  }
  const general =
    isInHead || !last ? RULE_FORM : "remove it, or put it in quotes to match that text";
  return { at, message, fix: habit?.fix ?? general };
}

export function tooDeepAt(at: Place): Slip {
  return {
    at: { ...at, end: at.start + 1 },
    message: `This is nested more than ${LIMITS.grammarNesting} levels deep`,
    fix: "move a part of it into a rule of its own",
  };
}
