import { existsSync } from "node:fs";
import { basename, relative } from "node:path";
import { parse as parseProto } from "../speed/peers/protobufjs.js";
import { filesUnder, manifestFiles, proto3Files, readText } from "../support/corpus.js";
import { inModels, inProject, ROOT } from "../support/paths.js";
import { CSS, JAVASCRIPT, SQL, type RealFile } from "../trials/languages.js";

export const LANGUAGE_NAMES = [
  "json",
  "proto3",
  "chitchat",
  "ludus",
  "script",
  "javascript",
  "css",
  "sql",
] as const;
export type LanguageName = (typeof LANGUAGE_NAMES)[number];

export interface Language {
  title: string;
  grammar: string;
  files(): RealFile[];
  /** Matches a token, or a comment as the group `comment`. It shares nothing with the grammars. */
  token: RegExp;
  punctuation: string[];
  /** Says which mutants are invalid. Without one, the grammar's own `parse` does. */
  rejector?: (source: string) => unknown;
  /** Makes one valid text of several. By default they follow each other. */
  join?: (texts: string[]) => string;
  /** The share of mutants with one wrong token that must be clean, if not the usual one. */
  floor?: number;
}

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const BLOCK_COMMENT = String.raw`/\*[^]*?\*/`;
const OPERATOR = String.raw`[=!<>~:]=+|[-=]>|&&|\|\||\+\+|--|::|\.\.+`;

/** The tokens that most languages have. */
function usualTokens(comment: string, word = String.raw`\d[\w.]*|[\w$]+`): RegExp {
  return new RegExp(`(?<comment>${comment})|${STRING}|${word}|${OPERATOR}|\\S`, "g");
}

function read(paths: string[]): RealFile[] {
  return paths.map((path) => ({ name: relative(ROOT, path), text: readText(path) }));
}

export const LANGUAGES: Record<LanguageName, Language> = {
  json: {
    title: "JSON",
    grammar: inProject("grammars/json.peg"),
    files: () => read(manifestFiles()),
    token: /"(?:[^"\\]|\\.)*"|[\w.+-]+|\S/g,
    punctuation: [..."{}[],:"],
    rejector: JSON.parse,
    join: (texts) =>
      JSON.stringify(
        texts.map((text): unknown => JSON.parse(text)),
        null,
        2,
      ),
    floor: 0.95,
  },
  proto3: {
    title: "proto3",
    grammar: inProject("grammars/proto3.peg"),
    files: () => read(proto3Files()),
    token: usualTokens(`//.*|${BLOCK_COMMENT}`),
    punctuation: [..."{}[]()<>,;=.:"],
    rejector: parseProto,
    join: (texts) =>
      `syntax = "proto3";\n${texts.map((text) => text.replace(/^syntax\b.*/m, "")).join("\n")}`,
  },
  chitchat: {
    title: "Chitchat",
    grammar: inProject("grammars/chitchat.peg"),
    files: () => read(filesUnder(inProject("grammars/programs"), /\.chitchat$/)),
    token:
      /(?<comment>;.*)|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|#[[{]|#\d+|::|-?\d+\.\d+(?:[eE][+-]?\d+)?|[\p{L}\w+=$&%@!?~`<>|-]+|[^\s,]/gu,
    punctuation: [..."()[]{}.:^#"],
  },
  ludus: {
    title: "Ludus",
    grammar: inProject("grammars/ludus.peg"),
    files: () => read(filesUnder(inProject("grammars/programs"), /\.ludus$/)),
    token:
      /(?<comment>&.*)|"(?:[^"\\]|\\[^])*"|[#$@]\{|->|\.\.\.|-?\d[\d_]*(?:\.[\d_]+)?|:?[\p{L}_][\p{L}\w?!*/]*|\S/gu,
    punctuation: [..."()[]{},;=>:"],
  },
  script: {
    title: "script.peg",
    grammar: inModels("script.peg"),
    files: () => read([inModels("sample.script")].filter((path) => existsSync(path))),
    token: usualTokens("#.*"),
    punctuation: [..."()[],;=.+"],
  },
  javascript: {
    title: "JavaScript",
    grammar: JAVASCRIPT.grammar,
    files: JAVASCRIPT.files,
    token: usualTokens(`//.*|${BLOCK_COMMENT}`),
    punctuation: [..."{}[](),;=.:"],
    join: (texts) => texts.join("\n;\n"),
  },
  css: {
    title: "CSS",
    grammar: CSS.grammar,
    files: CSS.files,
    token: usualTokens(BLOCK_COMMENT, String.raw`@?[\w-]+`),
    punctuation: [..."{}[](),;:"],
  },
  sql: {
    title: "SQL",
    grammar: SQL.grammar,
    files: SQL.files,
    token: usualTokens(`--.*|${BLOCK_COMMENT}`),
    punctuation: [..."(),;=.*"],
    join: (texts) => texts.map((text) => text.replace(/;\s*$/, "")).join("\n;\n"),
  },
};

/** Any other grammar, with the files of a folder. */
export function ownLanguage(grammar: string, folder: string, comment = "(?!)"): Language {
  return {
    title: basename(grammar),
    grammar,
    files: () => read(filesUnder(folder, /\.\w+$/)),
    token: usualTokens(comment),
    punctuation: [..."{}[](),;=.:"],
  };
}
