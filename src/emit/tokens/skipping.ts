// The methods that find where one token ends and the next begins.

import { singleChar } from "../../analysis/facts/runs.js";
import { choiceOf, skippedBy, type SkipMode, type Term } from "../../analysis/terms/ir.js";
import { pascalCase } from "../../analysis/terms/words.js";
import { unitWidth, type CharClass } from "../../grammar/char-class.js";
import { union } from "../../grammar/char-set.js";
import { formatExpression } from "../../grammar/format.js";
import { js, type Code, type Insert } from "../code/code.js";
import {
  ALWAYS,
  compare,
  conditionCode,
  constantOf,
  not,
  truthy,
  type Condition,
} from "../code/conditions.js";
import { method, moduleConstant, type Declaration } from "../code/declarations.js";
import {
  assign,
  block,
  constant,
  ifNeeded,
  increase,
  loop,
  returns,
  run,
} from "../code/statements.js";
import {
  unless,
  variable,
  when,
  whileLoop,
  type Statement,
  type Target,
} from "../code/statements.js";
import { docComment, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { scannerCall } from "./calls.js";
import { ScannerWriter } from "./writer.js";

export function skipModeName(mode: SkipMode): string {
  return mode === "default" ? "%skip" : mode === "nothing" ? mode : mode.name;
}

export function skipModesOf({ analysis }: Pick<ModuleContext, "analysis">): SkipMode[] {
  const { program, skipModes } = analysis;
  return [...new Set([...program.starts.map((rule) => rule.skipping), ...skipModes])];
}

export function skipMethods(context: ModuleContext): Declaration[] {
  const modes = skipModesOf(context);
  const helpers: Declaration[] = [];
  const skipping = modes.filter((mode) => mode !== "nothing");
  const main = skipping.includes("default") ? "default" : (skipping[0] ?? "nothing");
  const skipper = (name: string, comment: string, body: Statement[]): Declaration =>
    method({ name, comment, parameters: ["pos: number"], returns: "number", body });
  const dispatch = modes
    .filter((mode) => mode !== main)
    .map((mode) => {
      const isCurrent = compare(js`this.skipping`, "===", stringLiteral(skipModeName(mode)));
      if (mode === "nothing" || mode === "default") return when(isCurrent, [returns("pos")]);
      const name = context.names.members.claim(`skipRepeated${pascalCase(mode.name)}`);
      helpers.push(skipper(name, "", skipLoop(context, mode, helpers)));
      return when(isCurrent, [returns(js`this.${name}(pos)`)]);
    });
  const { skips, comments } = context.analysis.program.grammar;
  const quoted = [
    ...skips.map((body) => `%skip ${formatExpression(body)}`),
    ...comments.map((body) => `%comment ${formatExpression(body)}`),
  ];
  const comment = docComment(main === "default" ? quoted : ["Where the next token starts."]);
  const skipGap = skipper("skipGap", comment, [...dispatch, ...skipLoop(context, main, helpers)]);
  return [...advancing(context), skipGap, ...helpers, endsWordMethod(context)];
}

function advancing(context: ModuleContext): Declaration[] {
  const starts = gapStartTest(
    context,
    skipModesOf(context).flatMap((mode) => skippedBy(context.analysis.program, mode)),
    "gap start",
  );
  const isKnown = constantOf(starts);
  const skips = [run(js`this.moveTo(this.skipGap(end))`)];
  const moves =
    isKnown === null
      ? [
          constant("code", js`this.codeAt(end)`),
          when(starts, skips, [run(js`this.moveTo(end, code)`)]),
        ]
      : [when(starts, skips, [run(js`this.moveTo(end)`)])];
  const comment = docComment(["Ends the current token at `end`, and moves past the gap after it."]);
  const parameter = isKnown === null ? js`code: number` : js`_code: number`;
  return [
    method({
      name: "advanceTo",
      comment,
      parameters: ["end: number"],
      returns: "void",
      body: [run(js`this.end = end`), ...moves],
    }),
    moduleConstant("startsGap", js`(${parameter}): boolean => ${conditionCode(starts)}`),
  ];
}

/** Whether anything of `terms` can begin with `code`. */
function gapStartTest(
  { analysis, constants }: ModuleContext,
  terms: Term[],
  hint: string,
): Condition {
  const triggers = terms.map((term) => analysis.openings.triggers(term));
  return triggers.every((own) => own !== null)
    ? constants.unitTest(union(...triggers), "code", [hint])
    : ALWAYS;
}

function skipLoop(context: ModuleContext, mode: SkipMode, helpers: Declaration[]): Statement[] {
  const { program, canBeEmpty } = context.analysis;
  const terms = skippedBy(program, mode);
  const [first] = terms;
  const chars = first && !program.comments.includes(first) ? charRun(first) : null;
  const hint = typeof mode === "string" ? "skipped" : mode.name;
  const isInRun = (code: Insert): Condition =>
    context.constants.unitTest(chars?.set ?? [], code, [hint]);
  const rest = terms.slice(chars ? 1 : 0);
  const wideRun =
    chars && unitWidth(chars) !== "one"
      ? js`this.skipWhile(pos, ${context.constants.codePointTest(chars, [hint])})`
      : null;
  if (rest.length === 0 && wideRun) return [returns(wideRun)];
  if (rest.length === 0)
    return [
      ...(chars ? [whileLoop(isInRun(js`this.codeAt(pos)`), [increase("pos")])] : []),
      returns("pos"),
    ];

  const groups = [false, true].flatMap((isComment) => {
    const own = rest.filter((term) => program.comments.includes(term) === isComment);
    const joined =
      own.length > 1 && !own.some(canBeEmpty) ? [choiceOf(own, (own[0] as Term).at)] : own;
    return joined.map((term) => ({ scan: scanOf(context, term, isComment, helpers), isComment }));
  });
  const attempt = (
    { scan, isComment }: (typeof groups)[number],
    isLast: boolean,
    target: Target,
  ): Statement => {
    const end = isComment ? "commentEnd" : "end";
    const moved = compare(end, ">", "pos");
    const passed = [
      ...(isComment ? [run(js`this.noteComment(pos, ${end})`)] : []),
      assign("pos", end),
    ];
    const after = isLast
      ? [unless(moved, [returns("pos")]), ...passed]
      : [when(moved, [...passed, { kind: "continue", target }])];
    return block("skipped", () => [constant(end, scan), ...after]);
  };
  const passRun =
    chars && !wideRun
      ? [
          variable("code", js`this.codeAt(pos)`),
          whileLoop(isInRun("code"), [assign("code", js`this.codeAt(++pos)`)]),
        ]
      : [...(wideRun ? [assign("pos", wideRun)] : []), ifNeeded("code", js`this.codeAt(pos)`)];
  return [
    loop((next) => [
      ...passRun,
      unless(gapStartTest(context, rest, "comment start"), [returns("pos")]),
      ...groups.map((group, index) => attempt(group, index === groups.length - 1, next)),
    ]),
  ];
}

function scanOf(
  context: ModuleContext,
  term: Term,
  isComment: boolean,
  helpers: Declaration[],
): Code {
  const noun = isComment ? "comment" : "skipped text";
  const ownScanner = (): string => {
    const name = context.names.members.claim(
      `scan${pascalCase(noun)}`,
      `scanAny${pascalCase(noun)}`,
    );
    helpers.push(...new ScannerWriter(context, noun, noun, term).methods(name, ""));
    return name;
  };
  const scan =
    term.kind === "call" ? scannerCall(context, term.rule, "pos") : js`this.${ownScanner()}(pos)`;
  if (!context.analysis.mayRaise(term)) return scan;
  // A method that holds a closure allocates on every call, so the loop over all gaps must hold none.
  const name = context.names.members.claim(`pass${pascalCase(noun)}`, `passAny${pascalCase(noun)}`);
  const body = [returns(js`this.matchInGap(pos, () => ${scan})`)];
  helpers.push(method({ name, parameters: ["pos: number"], returns: "number", body }));
  return js`this.${name}(pos)`;
}

/** The class of which a term matches any run. */
function charRun(term: Term): CharClass | null {
  if (term.kind === "call" && !term.rule.grows) return charRun(term.rule.body);
  const isRun =
    term.kind === "repeat" &&
    term.min <= 1 &&
    term.max === Infinity &&
    !term.separator &&
    !term.code;
  return singleChar(isRun ? term.body : term);
}

function endsWordMethod({ analysis, constants }: ModuleContext): Declaration {
  const { word } = analysis.program.grammar;
  const ends = word
    ? not(constants.classTest(word, js`this.codeAt(pos)`, "pos", ["word part"]))
    : truthy("true");
  const parameters = [word ? "pos: number" : "_pos: number"];
  return method({
    name: "endsWord",
    parameters,
    returns: "boolean",
    body: [returns(conditionCode(ends))],
  });
}
