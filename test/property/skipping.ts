// The kinds of skipped text that random grammars choose from.
import {
  characters,
  cut,
  group,
  literal,
  not,
  plus,
  reference,
  sequence,
  star,
  type Expression,
  type Rule,
} from "../reference/grammar.js";

const anyBut = (text: string): Expression => star(group(sequence(not(text), characters("."))));
const unclosed: Expression = { kind: "error", message: "unclosed comment" };

export const SKIPS: Expression[] = [
  literal(" "),
  plus(" "),
  plus(characters("[ \\n]")),
  star(characters("[ \\n]")),
  plus(characters("\\s")),
  reference("blank"),
];
export const SECOND_SKIP = group(sequence("~", "~"));

export const COMMENTS: Expression[][] = [
  [
    group(sequence("#", star(characters("[^\\n]")))),
    group(sequence("#", characters("[a#]"))),
    reference("nested"),
  ],
  [
    group(sequence("/*", anyBut("*/"), "*/")),
    group(sequence("/*", cut, anyBut("*/"), "*/")),
    group(sequence("/", cut, star(characters("[ab]")), "/")),
    group(sequence("/*", anyBut("*/"), group(sequence("*/"), sequence(unclosed)))),
  ],
];

export const SKIP_TOKENS: Rule[] = [
  { name: "blank", token: true, alternatives: [sequence(" ")] },
  { name: "filler", token: true, alternatives: [sequence(plus(characters("[ ~]")))] },
  {
    name: "nested",
    token: true,
    alternatives: [
      sequence(
        "<",
        cut,
        star(group(sequence(reference("nested")), sequence(characters("[^<>]")))),
        ">",
      ),
    ],
  },
];

export const WORDS = ["[a-z]", "[A-Za-z0-9_]", "[ab]", "[\\p{L}\\d]"];
