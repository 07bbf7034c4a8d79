import { parse as parseProto } from "../speed/peers/protobufjs.js";
import { filesUnder, manifestFiles, proto3Files } from "../support/corpus.js";
import { inProject } from "../support/paths.js";

export const LANGUAGE_NAMES = ["json", "proto3", "chitchat", "ludus"] as const;
export type LanguageName = (typeof LANGUAGE_NAMES)[number];

export interface Language {
  title: string;
  corpus: string;
  files(): string[];
  /** Matches a token, or a comment as the group `comment`. It shares nothing with the grammars. */
  token: RegExp;
  punctuation: string[];
  /** Says which mutants are invalid. Without one, the grammar's own `parse` does. */
  rejector?: { name: string; parse(source: string): unknown };
  /** The share of mutants that must be clean, or that must give exactly one error. */
  target: { measure: "clean" | "one error"; share: number };
}

export const LANGUAGES: Record<LanguageName, Language> = {
  json: {
    title: "JSON",
    corpus: "indented `package.json` files of the installed packages",
    files: manifestFiles,
    token: /"(?:[^"\\]|\\.)*"|[\w.+-]+|\S/g,
    punctuation: [..."{}[],:"],
    rejector: { name: "JSON.parse", parse: JSON.parse },
    target: { measure: "clean", share: 0.85 },
  },
  proto3: {
    title: "proto3",
    corpus: "proto3 files of google-proto-files",
    files: proto3Files,
    token: /(?<comment>\/\/.*|\/\*[^]*?\*\/)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\d[\w.]*|\w+|\S/g,
    punctuation: [..."{}[]()<>,;=.:"],
    rejector: { name: "protobufjs", parse: parseProto },
    target: { measure: "clean", share: 0.85 },
  },
  chitchat: {
    title: "Chitchat",
    corpus: "`grammars/programs/*.chitchat`",
    files: () => filesUnder(inProject("grammars/programs"), /\.chitchat$/),
    token:
      /(?<comment>;.*)|"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|#[[{]|#\d+|::|-?\d+\.\d+(?:[eE][+-]?\d+)?|[\p{L}\w+=$&%@!?~`<>|-]+|[^\s,]/gu,
    punctuation: [..."()[]{}.:^#"],
    target: { measure: "one error", share: 0.8 },
  },
  ludus: {
    title: "Ludus",
    corpus: "`grammars/programs/*.ludus`",
    files: () => filesUnder(inProject("grammars/programs"), /\.ludus$/),
    token:
      /(?<comment>&.*)|"(?:[^"\\]|\\[^])*"|[#$@]\{|->|\.\.\.|-?\d[\d_]*(?:\.[\d_]+)?|:?[\p{L}_][\p{L}\w?!*/]*|\S/gu,
    punctuation: [..."()[]{},;=>:"],
    target: { measure: "one error", share: 0.8 },
  },
};
