// What a module with %scanner has in place of the code that reads characters.

import { factsOf } from "../../analysis/code/user-code.js";
import { skippedBy, termsIn, type SkipMode, type Term } from "../../analysis/terms/ir.js";
import { kindOf } from "../../analysis/terms/scanned.js";
import { formatExpression } from "../../grammar/format.js";
import { isScanned, type Code as UserCode } from "../../grammar/model.js";
import { joined, js, verbatim, type Code } from "../code/code.js";
import { any, compare, conditionCode, constantOf, type Condition } from "../code/conditions.js";
import { method, moduleConstant, type Declaration } from "../code/declarations.js";
import { returns, when } from "../code/statements.js";
import { docComment, stringList, stringLiteral } from "../code/text.js";
import type { ModuleContext } from "../context.js";
import { skipModeName, skipModesOf } from "../tokens/skipping.js";
import { asFunctionBody } from "../user-code/writer.js";

/** The least that a scanner's token has. moo declares `type` to be optional. */
export const ANY_TOKEN = "{ type?: string | undefined; text: string; offset: number }";

export const STREAM_NAMES =
  "runScanner AnyToken ScannerToken TOKEN_NAMES isSkippedToken isCommentToken SCANS_INPUT";

export function streamDeclarations(context: ModuleContext, scanner: UserCode): Declaration[] {
  const { program } = context.analysis;
  const types = program.grammar.rules.filter(isScanned);
  const names = types.map(({ name, description }) =>
    stringList([name.text, description ?? name.text]),
  );
  const quoted = (directive: string, bodies: typeof program.grammar.skips): string =>
    docComment(bodies.map((body) => `${directive} ${formatExpression(body)}`));
  const { skips, comments } = program.grammar;
  return [
    scannerFunction(context, scanner),
    { name: "AnyToken", kind: "type", code: js`interface AnyToken ${verbatim(ANY_TOKEN)}` },
    {
      name: "ScannerToken",
      kind: "type",
      code: js`type ScannerToken = TokenOf<ReturnType<typeof runScanner>>;`,
    },
    moduleConstant(
      "TOKEN_NAMES",
      verbatim(`new Map<string, string>([${names.join(", ")}])`),
      docComment(["The types in %tokens, and what errors call them."]),
    ),
    tokenTest("isSkippedToken", program.skips, skips.length > 0 ? quoted("%skip", skips) : ""),
    tokenTest(
      "isCommentToken",
      program.comments,
      comments.length > 0 ? quoted("%comment", comments) : "",
    ),
    skipsMethod(context),
    moduleConstant(
      "SCANS_INPUT",
      js`${verbatim(String(factsOf(scanner).uses.some(({ name }) => name === "input")))} as boolean`,
    ),
    moduleConstant("startsGap", js`() => true`, "", js`(code: number) => boolean`),
  ];
}

function scannerFunction({ names }: ModuleContext, code: UserCode): Declaration {
  const { uses, isExpression } = factsOf(code);
  const parameter = (name: string): Code => {
    const isUsed = !names.declared.has(name) && uses.some((use) => use.name === name);
    return verbatim(isUsed ? name : `_${name}`);
  };
  const body = asFunctionBody(code, verbatim(code.text.trim()));
  const [input, options] = [parameter("input"), parameter("options")];
  // A last parameter that is unused is refused by linters, though the caller passes it.
  const parameters = uses.some(({ name }) => name === "options")
    ? js`${input}: string, ${options}: Options`
    : js`...[${input}]: [string, Options]`;
  const head = js`function runScanner(${parameters})`;
  return {
    name: "runScanner",
    kind: "function",
    comment: docComment(["%scanner"]),
    code: isExpression ? js`${head} { return ${body}; }` : js`${head} ${body}`,
  };
}

/** Whether the token in the variable `token` is one of those that `terms` list. */
function isListed(terms: Term[]): Condition {
  const tests = terms
    .flatMap((term) => termsIn(term))
    .flatMap((term) => {
      const type = term.kind === "call" ? kindOf(term.rule)?.token.type : null;
      if (type) return compare(verbatim("token.type"), "===", stringLiteral(type));
      return term.kind === "literal"
        ? compare(verbatim("token.text"), "===", stringLiteral(term.text))
        : [];
    });
  return any(...tests);
}

function tokenTest(name: string, terms: Term[], comment: string): Declaration {
  const test = isListed(terms);
  if (constantOf(test) !== null)
    return moduleConstant(
      name,
      js`() => ${conditionCode(test)}`,
      comment,
      js`(${verbatim("token")}: AnyToken) => boolean`,
    );
  return moduleConstant(
    name,
    js`(${verbatim("token")}: AnyToken): boolean => ${conditionCode(test)}`,
    comment,
  );
}

/** What the rule that is being parsed passes over. */
function skipsMethod(context: ModuleContext): Declaration {
  const { program } = context.analysis;
  const token = verbatim("token");
  const testOf = (mode: SkipMode): Code => {
    if (mode !== "default") return conditionCode(isListed(skippedBy(program, mode)));
    const tests = [
      program.skips.length > 0 ? js`isSkippedToken(${token})` : null,
      program.comments.length > 0 ? js`this.passesComment(${token})` : null,
    ];
    return joined(tests, " || ");
  };
  const [last = "nothing", ...others] = skipModesOf(context);
  const isUsed = last !== "nothing" || others.length > 0;
  const body = [
    ...others.map((mode) =>
      when(compare(js`this.skipping`, "===", stringLiteral(skipModeName(mode))), [
        returns(testOf(mode)),
      ]),
    ),
    returns(testOf(last)),
  ];
  const parameters = [js`${verbatim(isUsed ? "token" : "_token")}: AnyToken`];
  return method({ name: "skips", parameters, returns: "boolean", body });
}
