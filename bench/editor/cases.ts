// The grammars and inputs on which `highlight` and `complete` are timed.

import { CASES, textOf, type PrintingCase } from "../printing/scaling-cases.js";
import { readText } from "../support/corpus.js";
import { inPackages, inProject } from "../support/paths.js";
import { SQL } from "../trials/languages.js";

export interface EditorCase {
  title: string;
  grammar: string;
  text: string;
}

const SIZE = 200_000;

function repeated(text: string): string {
  return text.repeat(Math.ceil(SIZE / text.length));
}

export function editorCases(): EditorCase[] {
  const provided = (name: string): string => inProject("grammars", `${name}.peg`);
  const trial = (name: string): string => inProject("bench", "trials", `${name}.peg`);
  const program = (name: string): string =>
    repeated(readText(inProject("grammars/programs", name)));
  const made = (grammar: string): string =>
    textOf(CASES.find((own) => own.grammar === grammar) as PrintingCase, SIZE);
  const sql = SQL.files().flatMap(({ text }) => (/;\s*$/.test(text) ? `${text}\n` : []));
  return [
    { title: "JSON", grammar: provided("json"), text: made("json") },
    { title: "proto3", grammar: provided("proto3"), text: made("proto3") },
    { title: "Ludus", grammar: provided("ludus"), text: program("garden.ludus") },
    { title: "Chitchat", grammar: provided("chitchat"), text: program("library.chitchat") },
    {
      title: "JavaScript",
      grammar: trial("javascript"),
      text: readText(inPackages("jquery/dist/jquery.js")),
    },
    {
      title: "CSS",
      grammar: trial("css"),
      text: readText(inPackages("bootstrap/dist/css/bootstrap.css")),
    },
    { title: "SQL", grammar: trial("sql"), text: repeated(sql.join("")) },
  ];
}
