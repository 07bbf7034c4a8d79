// Each language has one set of rules, which is completed once for text and once for tokens.

import moo from "moo";
import { readText } from "../support/corpus.js";
import { inPackages } from "../support/paths.js";

export interface Language {
  name: string;
  /** The file of its rules, in this folder. */
  rules: string;
  overText: string;
  overTokens: string;
  lexer: moo.Lexer;
  source: () => string;
}

const STRING = String.raw`token string = '"' ([^"\\] | "\\" .)* '"'`;
const KEYWORDS = ["local", "while", "do", "end", "if", "then", "else", "not", "and", "or"];
const RESERVED = KEYWORDS.map((word) => `"${word}"`).join(" | ");

const space = { match: /\s+/, lineBreaks: true };
const string = /"(?:[^"\\\n]|\\.)*"/;
const sign = /<=|==|[-+*/<=.,:;()[\]{}]/;

const SCRIPT = `local total = 0;
while index < items.length and not done do
  local item = lookup(items, index + 1, "fallback");
  if item.price * item.count <= (limit - total) / 2 then
    total = total + item.price * item.count;
  else
    log.warn("too much", item.name, -12.5);
  end
end
`;

const script: Omit<Language, "name"> = {
  rules: "script.peg",
  overText: String.raw`%word \w
token name = ([a-z] \w*) - (${RESERVED})
token number = \d+ ("." \d+)?
${STRING}`,
  overTokens: "%tokens name, number, string",
  lexer: moo.compile({
    space,
    string,
    sign,
    number: /\d+(?:\.\d+)?/,
    name: { match: /[a-z]\w*/, type: moo.keywords({ keyword: KEYWORDS }) },
  }),
  source: () => SCRIPT.repeat(4000),
};

export const LANGUAGES: Language[] = [
  {
    name: "JSON",
    rules: "json.peg",
    overText: String.raw`token number = "-"? \d+ ("." \d+)?
${STRING}`,
    overTokens: "%tokens number, string",
    lexer: moo.compile({ space, string, number: /-?\d+(?:\.\d+)?/, sign, word: /[a-z]+/ }),
    source: () => {
      const data = readText(inPackages("@mdn/browser-compat-data/data.json"));
      return JSON.stringify((JSON.parse(data) as { html: unknown }).html, null, 2);
    },
  },
  { name: "A scripting language", ...script },
];
