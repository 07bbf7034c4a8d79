// What --printer adds to a module: a function for each rule and node, and their tables.

import { Printing } from "../../analysis/layout/printing.js";
import { reachable } from "../../analysis/terms/graph.js";
import { variablesIn } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";
import type { ModuleContext } from "../context.js";
import type { Addition } from "../support/choose.js";
import { pieceOf } from "../support/pieces.js";
import { FillerWriter } from "./fillers.js";
import { PrintNames } from "./functions.js";
import { ignoresCase } from "./patterns.js";
import { printFunctions } from "./rules.js";
import { namedScanners } from "./scanners.js";
import { entryTables, nodePrintersOf, printTypes, spacingTables, writtenTokens } from "./tables.js";
import type { Writers } from "./values.js";

const inFolder = (folder: string, files: string): string[] =>
  files.split(" ").map((file) => `${folder}/${file}`);

/** The templates that every printer has. */
const PLAIN = [
  ...inFolder("print", "print lexer output verbs draft"),
  ...inFolder("print/source", "changes reading partners joints merge"),
];
/** Those that replace parts of them where a grammar has choices, doubts or tokens that merge. */
const SEARCHING = [
  ...inFolder("print", "spacing pieces"),
  ...inFolder(
    "print/search",
    "attempts forms choices queues fillers flaws mending strays echoes print",
  ),
];
const SPELLING = "print/search/spelling";

export const PRINT_TEMPLATES = [...PLAIN, ...SEARCHING, SPELLING];
export const SCANNED_PRINT_TEMPLATES = inFolder("scanned", "rescanning print spacing");

/** The verbs that only ever have one way to go. */
const PLAIN_VERBS =
  /^(put(Token|Literal|Nothing|List)?|enters|refuse|counted|typeOf|isSet|hasItems)$/;

export function printerAddition(context: ModuleContext): Addition {
  const { analysis } = context;
  const printing = new Printing(analysis);
  const names = new PrintNames(printing, context.names);
  const writers = { printing, names, fillers: new FillerWriter(printing, names) };
  const functions = printFunctions(writers);
  const isCaseless = analysis.used.some(({ body }) => ignoresCase(body));
  const isScanned = analysis.program.grammar.scanner !== null;
  const templates =
    !isScanned && isPlain(writers, functions)
      ? PLAIN
      : [
          ...PLAIN,
          ...SEARCHING,
          ...(isCaseless ? [SPELLING] : []),
          ...(isScanned ? SCANNED_PRINT_TEMPLATES : []),
        ];
  const own = [
    namedScanners(context, writtenTokens(printing)),
    ...printTypes(writers),
    ...functions,
    ...entryTables(writers),
    ...spacingTables(printing),
  ];
  return { groups: [own, ...templates.map(pieceOf)], exports: ["print", "Printable"] };
}

/** Whether each value has one text, which is sure to be read back, and gaps may hold any layout. */
function isPlain(writers: Writers, functions: Declaration[]): boolean {
  const { printing, names } = writers;
  const { starts } = printing.analysis.program;
  const byName = new Map(functions.map((own) => [own.name, own]));
  const nodePrinters = [...nodePrintersOf(writers).values()];
  const used = reachable([...starts.map(names.printerOf), ...nodePrinters.flat()], (name) => {
    const own = byName.get(name);
    return own ? variablesIn(own.code) : [];
  });
  return (
    starts.length === 1 &&
    printing.doubts.size + printing.merging.pairs.length === 0 &&
    printing.modes.every((mode) => printing.skips(mode, " ") && printing.skips(mode, "\n")) &&
    nodePrinters.every(({ length }) => length === 1) &&
    [...used].every(
      (name) =>
        !names.module.supporting.includes(name) || name === "Output" || PLAIN_VERBS.test(name),
    )
  );
}
