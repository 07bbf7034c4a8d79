// The methods that find where one token ends and the next begins.

import { choiceOf, skippedBy, type SkipMode, type Term } from "../analysis/terms/ir.js";
import { singleChar } from "../analysis/facts/runs.js";
import { pascalCase } from "../analysis/terms/words.js";
import { unitWidth, type CharClass } from "../grammar/char-class.js";
import { union } from "../grammar/char-set.js";
import { formatExpression } from "../grammar/format.js";
import type { Named } from "./constants.js";
import type { ModuleContext } from "./context.js";
import { scannerCall, ScannerWriter } from "./scanners.js";
import type { Statement } from "./statements.js";
import * as js from "./statements.js";
import { docComment, stringLiteral } from "./code/text.js";
import { tidy } from "./tidy.js";

export function skipModeName(mode: SkipMode): string {
  return mode === "default" ? "%skip" : mode === "nothing" ? mode : mode.name;
}

export function skipModesOf({ analysis }: ModuleContext): SkipMode[] {
  const { program, skipModes } = analysis;
  return [...new Set([...program.starts.map((rule) => rule.skipping), ...skipModes])];
}

export function skipMethods(context: ModuleContext): Named[] {
  const modes = skipModesOf(context);
  const methods: Named[] = [];
  const skipping = modes.filter((mode) => mode !== "nothing");
  const main = skipping.includes("default") ? "default" : (skipping[0] ?? "nothing");
  const dispatch = modes
    .filter((mode) => mode !== main)
    .map((mode) => {
      const isCurrent = js.compare("this.skipping", "===", stringLiteral(skipModeName(mode)));
      if (mode === "nothing" || mode === "default") return js.when(isCurrent, [js.returns("pos")]);
      const name = context.names.members.claim(`skipRepeated${pascalCase(mode.name)}`);
      const body = js.render(tidy(skipLoop(context, mode, methods)));
      methods.push({
        name,
        code: `private ${name}(pos: number): number {\n${body}\n}`,
      });
      return js.when(isCurrent, [js.returns(`this.${name}(pos)`)]);
    });
  const { skips, comments } = context.analysis.program.grammar;
  const quoted =
    main === "default"
      ? [
          ...skips.map((body) => `%skip ${formatExpression(body)}`),
          ...comments.map((body) => `%comment ${formatExpression(body)}`),
        ]
      : [];
  const body = js.render(tidy([...dispatch, ...skipLoop(context, main, methods)]));
  const comment = docComment(quoted.length > 0 ? quoted : ["Where the next token starts."]);
  return [
    { name: "skipGap", code: `${comment}\nskipGap(pos: number): number {\n${body}\n}` },
    ...methods,
  ];
}

function skipLoop(context: ModuleContext, mode: SkipMode, methods: Named[]): Statement[] {
  const { program, openings, canBeEmpty, mayRaise } = context.analysis;
  const terms = skippedBy(program, mode);
  const [first] = terms;
  const run = first && !program.comments.includes(first) ? charRun(first) : null;
  const hint = typeof mode === "string" ? "skipped" : mode.name;
  const isInRun = (code: string): js.Condition =>
    context.constants.unitTest(run?.set ?? [], code, [hint]);
  const rest = terms.slice(run ? 1 : 0);
  if (rest.length === 0) {
    const passRun = run ? [js.whileLoop(isInRun("this.codeAt(pos)"), [js.run("pos++")])] : [];
    return [...passRun, js.returns("pos")];
  }

  const groups = [false, true].flatMap((isComment) => {
    const own = rest.filter((term) => program.comments.includes(term) === isComment);
    const joined =
      own.length > 1 && !own.some(canBeEmpty) ? [choiceOf(own, (own[0] as Term).at)] : own;
    return joined.map((term) => ({ term, isComment }));
  });
  const attempts = groups.map(({ term, isComment }, index) => {
    const noun = isComment ? "comment" : "skipped text";
    let method =
      term.kind === "call" && scannerCall(context, term.rule, "").endsWith("()")
        ? context.names.methodOf(term.rule)
        : null;
    if (method === null) {
      method = context.names.members.claim(`scan${pascalCase(noun)}`, `scanAny${pascalCase(noun)}`);
      methods.push(...new ScannerWriter(context, noun, noun, term).methods(method, ""));
    }
    const end = isComment ? "commentEnd" : "end";
    const scan = mayRaise(term) ? `this.matchInGap(this.${method}, pos)` : `this.${method}(pos)`;
    const moved = js.compare(end, ">", "pos");
    const passed = [
      ...(isComment ? [js.run(`this.noteComment(pos, ${end})`)] : []),
      js.assign("pos", end),
    ];
    return (target: js.Target): Statement =>
      js.block("skipped", () => {
        if (index === groups.length - 1)
          return [js.constant(end, scan), js.unless(moved, [js.returns("pos")]), ...passed];
        return [js.constant(end, scan), js.when(moved, [...passed, { kind: "continue", target }])];
      });
  });
  const starts = rest.map((term) => openings.first(term));
  const mayStart = starts.some(({ acts }) => acts)
    ? js.ALWAYS
    : context.constants.unitTest(union(...starts.map(({ chars }) => chars)), "code", [
        "comment start",
      ]);
  const passRun = run
    ? [
        js.variable("code", "this.codeAt(pos)"),
        js.whileLoop(isInRun("code"), [js.assign("code", "this.codeAt(++pos)")]),
      ]
    : [js.ifNeeded("code", "this.codeAt(pos)")];
  return [
    js.loop((next) => [
      ...passRun,
      js.unless(mayStart, [js.returns("pos")]),
      ...attempts.map((attempt) => attempt(next)),
    ]),
  ];
}

/** The class of which a term matches any run. */
function charRun(term: Term): CharClass | null {
  if (term.kind === "call" && !term.rule.grows) return charRun(term.rule.body);
  const isRun =
    term.kind === "repeat" && term.min <= 1 && term.max === Infinity && term.separator === null;
  const chars = singleChar(isRun ? term.body : term);
  return chars && unitWidth(chars) === "one" ? chars : null;
}

/** Lets the parser pass over `skipGap` where tokens touch; none if one character cannot tell. */
export function gapStartMethod(context: ModuleContext): Named[] {
  const { program, openings } = context.analysis;
  const starts = skipModesOf(context)
    .flatMap((mode) => skippedBy(program, mode))
    .map(openings.elsewhere);
  if (!starts.every((start) => start !== null)) return [];
  const chars = union(...starts.map((start) => start.chars));
  if (chars.length === 0) return [];
  const test = js.conditionText(context.constants.unitTest(chars, "code", ["gap start"]));
  const code = `private startsGap(code: number): boolean {\nreturn ${test};\n}`;
  return [{ name: "startsGap", code }];
}

export function wordMethod({ analysis, constants }: ModuleContext): Named[] {
  const { word } = analysis.program.grammar;
  if (word === null) return [];
  const continues = constants.classTest(word, "this.codeAt(pos)", "pos", ["word part"]);
  return [
    {
      name: "endsWord",
      code: `private endsWord(pos: number): boolean {\nreturn ${js.conditionText(js.not(continues))};\n}`,
    },
  ];
}
