// A dialect is a file that changes imported rules with %override and %extend.

import type { Diagnostics } from "./diagnostics.js";
import type { Definition, Directive, RuleDefinition } from "./model.js";
import { describePlace, type SourceFile } from "./source.js";

/** A file's definitions, and every file that it imports, directly or not. */
export interface Unit {
  file: SourceFile;
  definitions: Definition[];
  imports: Unit[];
  reached: Set<SourceFile>;
}

export function changesIn({ definitions }: Unit): RuleDefinition[] {
  return definitions.filter((own) => own.kind === "rule").filter(({ change }) => change !== null);
}

/** Puts a file's changed rules in the places of those that they change. Gives the ones without one. */
export function applyChanges(
  unit: Unit,
  rules: RuleDefinition[],
  diagnostics: Diagnostics,
): RuleDefinition[] {
  return changesIn(unit).filter((changed) => {
    const { text, at } = changed.name;
    const index = rules.findIndex(({ name }) => name.text === text);
    const old = rules[index];
    if (!old) return true;
    if (unit.reached.has(old.at.file)) {
      if (fits(changed, old, diagnostics))
        rules[index] = changed.change === "extend" ? extended(old, changed) : changed;
    } else if (old.at.file === unit.file) {
      const message = `"${text}" is already ${old.change ? "changed" : "defined"} on ${describePlace(old.name.at, at)}`;
      diagnostics.error(at, message, "join the two with |");
    } else {
      const message = `"${text}" is ${old.change ? "also changed" : "defined"} in ${old.at.file.path}, which this file does not import`;
      diagnostics.error(at, message, "import that file here");
    }
    return false;
  });
}

function fits(changed: RuleDefinition, old: RuleDefinition, diagnostics: Diagnostics): boolean {
  const { text, at } = changed.name;
  const isExtension = changed.change === "extend";
  const [own, wanted] = [changed, old].map(({ parameters }) => parameters.map((name) => name.text));
  if (isExtension ? own?.join() !== wanted?.join() : own?.length !== wanted?.length) {
    const head = wanted?.length ? `${text}<${wanted.join(", ")}>` : text;
    const fix = `write %${changed.change} ${head} = …`;
    diagnostics.error(at, `The imported "${text}" has other parameters`, fix);
    return false;
  }
  if (!isExtension && old.isToken && !changed.isToken) {
    const message = `The imported "${text}" is a token, but this makes it an ordinary rule, which skips`;
    diagnostics.warn(at, message, `write %override token ${text} = …`);
  }
  const skipsOtherwise = changed.skipping && changed.skipping.text !== old.skipping?.text;
  if (isExtension && (skipsOtherwise || (changed.isToken && !old.isToken))) {
    const word = skipsOtherwise ? "skipping" : "token";
    const fix = `remove \`${word}\`, or replace the whole rule with %override`;
    diagnostics.error(at, `%extend cannot change how "${text}" skips`, fix);
    return false;
  }
  return true;
}

function extended(old: RuleDefinition, extension: RuleDefinition): RuleDefinition {
  const alternatives = [...extension.body.alternatives, ...old.body.alternatives];
  return {
    ...extension,
    isToken: old.isToken,
    skipping: old.skipping,
    description: extension.description ?? old.description,
    returns: extension.returns ?? old.returns,
    comment: [old.comment, extension.comment].filter(Boolean).join("\n"),
    body: { ...extension.body, alternatives },
    extends: old,
  };
}

/** The imports of a file whose rules it changes. */
export function basesOf(unit: Unit): Unit[] {
  const changed = new Set(changesIn(unit).map(({ name }) => name.text));
  const defines = ({ definitions, imports }: Unit, seen: Set<Unit>): boolean =>
    definitions.some((own) => own.kind === "rule" && changed.has(own.name.text)) ||
    imports.some((inner) => !seen.has(inner) && defines(inner, seen.add(inner)));
  if (changed.size === 0) return [];
  const bases = unit.imports.filter((own) => defines(own, new Set()));
  // With none, a name is misspelt, and that should be the only complaint.
  return bases.length > 0 ? bases : unit.imports;
}

/**
 * The directives in force where `unit` is the root. A dialect keeps each kind that it does not give
 * from the grammar that it changes, and adds to %setup and %tokens, which the old rules need.
 */
export function directivesOf(unit: Unit): Directive[] {
  let directives = unit.definitions.filter((own) => own.kind !== "rule");
  const first = firstRuleOf(unit);
  for (const base of basesOf(unit)) {
    const given = new Set(directives.map(({ kind }) => kind));
    // A dialect that begins with a rule of its own starts there, as any grammar does.
    if (first?.change === null) given.add("start");
    const inherited = withStart(base).filter(
      (own) =>
        !directives.includes(own) &&
        (own.kind === "setup" || own.kind === "tokens" || !given.has(own.kind)),
    );
    directives = [...inherited, ...directives];
  }
  return directives;
}

function withStart(unit: Unit): Directive[] {
  const directives = directivesOf(unit);
  const first = firstRuleOf(unit);
  if (!first || directives.some(({ kind }) => kind === "start")) return directives;
  return [...directives, { kind: "start", names: [first.name], at: first.at }];
}

function firstRuleOf({ definitions }: Unit): RuleDefinition | undefined {
  return definitions
    .filter((own) => own.kind === "rule")
    .find(({ isToken, parameters, change }) => change || (!isToken && parameters.length === 0));
}
