// %code shares the module with the parser, and %setup a function that runs for each parse.

import type { Declaration } from "../analysis/code/code-names.js";
import { words } from "../analysis/code/keywords.js";
import { factsOf, HELPERS, helpersOf } from "../analysis/code/user-code.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { Code, Grammar } from "../grammar/model.js";
import { placeWithin } from "../grammar/source.js";

export interface Extras {
  printer?: boolean | undefined;
  walker?: boolean | undefined;
  formatter?: boolean | "alone" | undefined;
  editor?: boolean | "alone" | undefined;
}

const EXPORTS = words(`
  parse parseTolerant parsePrefix locate ParseError ParseOptions Span ErrorNode Tolerant
`);
const PRINTER_EXPORTS = ["print", "Printable", "AnyNode"];
/** The globals that generated code uses, as values and as types. */
export const GLOBAL_VALUES = words(`
  Array Error JSON Map Math Number Object RangeError RegExp Set String SyntaxError TypeError WeakRef
`);
const GLOBAL_TYPES = words("Error Iterable Map RegExp ReturnType Set WeakRef");
/** Only some parsers use these, so hiding one is no error. */
const RARE_GLOBALS = words("Uint8Array");

/** Whether the grammar's own code declares a name that --printer would export. */
export function takesPrinterName({ code, setup }: Grammar): boolean {
  return [...code, ...setup]
    .flatMap((block) => factsOf(block, true).declarations)
    .some(({ name }) => PRINTER_EXPORTS.includes(name));
}

/** Tells whether the compiler can be asked about them. */
export function checkDeclarations(
  grammar: Grammar,
  { printer, walker, formatter, editor }: Extras,
  diagnostics: Diagnostics,
): boolean {
  const exported = new Set([
    ...EXPORTS,
    ...(printer ? PRINTER_EXPORTS : []),
    ...(walker ? ["walk", "Visitor", "AnyNode"] : []),
    ...(formatter === true ? ["format"] : []),
    ...(editor === true ? ["complete", "highlight"] : []),
  ]);
  // A tool that only looks at the grammar leaves the flags undefined.
  const missingFlags = new Map([
    ["print", printer === false && "--printer"],
    ["walk", walker === false && "--walker"],
  ]);
  const declaredIn = (blocks: Code[]): Declaration[] =>
    blocks.flatMap((code) => factsOf(code, true).declarations);
  // Imports and types move from %setup to the module.
  const isShared = ({ kind }: Declaration): boolean => kind === "type";
  const inModule = new Set(
    [...declaredIn(grammar.code), ...declaredIn(grammar.setup).filter(isShared)].map(
      ({ name }) => name,
    ),
  );
  const inParse = new Set([
    ...HELPERS,
    ...helpersOf(grammar),
    ...declaredIn(grammar.setup).map(({ name }) => name),
  ]);
  let isSound = true;
  const refuse = (
    code: Code,
    { start, name }: { start: number; name: string },
    message: string,
    fix: string,
  ): void => {
    diagnostics.error(placeWithin(code.at, start, name.length), message, fix);
    isSound = false;
  };

  for (const code of [...grammar.code, ...grammar.setup]) {
    const { declarations, uses, exports, syntaxError } = factsOf(code, true);
    if (syntaxError) continue;
    const isSetup = grammar.setup.includes(code);
    for (const own of isSetup ? declarations.filter(isShared) : declarations) {
      const isValue = own.kind !== "type" || own.isImported;
      if (exported.has(own.name))
        refuse(
          code,
          own,
          `The generated module has a "${own.name}" of its own`,
          "choose another name",
        );
      else if ((isValue ? GLOBAL_VALUES : GLOBAL_TYPES).has(own.name))
        refuse(
          code,
          own,
          `This hides the global "${own.name}", which the parser needs`,
          "choose another name",
        );
      else if (isValue && RARE_GLOBALS.has(own.name))
        diagnostics.warn(
          placeWithin(code.at, own.start, own.name.length),
          `This hides the global "${own.name}", which the parser may need`,
          "choose another name",
        );
    }
    for (const use of uses) {
      const flag = missingFlags.get(use.name);
      if (flag && !inModule.has(use.name) && !inParse.has(use.name))
        refuse(code, use, `The module has no "${use.name}" without ${flag}`, `add ${flag}`);
    }
    if (isSetup) {
      const values = declarations.filter((own) => !isShared(own) && exports.has(own.name));
      for (const own of values)
        refuse(
          code,
          own,
          "%setup runs for each parse, so it cannot export a value",
          "move this to %code",
        );
      continue;
    }
    for (const use of uses.filter(({ name }) => inParse.has(name) && !inModule.has(name))) {
      const fix = "pass it as an argument, or move this code to %setup";
      refuse(code, use, `%code cannot see "${use.name}", which exists only during a parse`, fix);
    }
  }
  const { scanner } = grammar;
  for (const use of scanner ? factsOf(scanner).uses : []) {
    const isGiven = use.name === "input" || use.name === "options" || inModule.has(use.name);
    if (!scanner || isGiven || !inParse.has(use.name)) continue;
    const fix = "it sees input, options and what %code declares";
    refuse(scanner, use, `%scanner cannot see "${use.name}", since it runs before the parse`, fix);
  }
  return isSound;
}
