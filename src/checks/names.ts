// Every name must mean one rule, of a kind that may stand there.

import { editDistance } from "../analysis/edit-distance.js";
import type { Diagnostics } from "../grammar/diagnostics.js";
import type { LoadedGrammar } from "../grammar/load.js";
import { UNRESOLVED } from "../grammar/model.js";
import type { Expression, ExpressionOf, Grammar, Name, RuleDefinition } from "../grammar/model.js";
import { describePlace } from "../grammar/source.js";

/** Each one compares a name with all the others. */
const MAX_SUGGESTIONS = 50;

/** Reports faulty names, and gives a copy of the grammar that lacks them. */
export function resolveNames(
  { grammar, unreadNames, strays, isWhole, lacksFiles }: LoadedGrammar,
  diagnostics: Diagnostics,
): Grammar {
  const rules = new Map<string, RuleDefinition>();
  let unknownNames = 0;
  for (const rule of grammar.rules) {
    const { text, at } = rule.name;
    const first = rules.get(text);
    if (!first) rules.set(text, rule);
    else
      diagnostics.error(
        at,
        `"${text}" is already defined on ${describePlace(first.name.at, at)}`,
        "rename one, or join the two with |",
      );
    for (const [index, parameter] of rule.parameters.entries()) {
      if (rule.parameters.findIndex((other) => other.text === parameter.text) === index) continue;
      diagnostics.error(
        parameter.at,
        `"${text}" has two parameters called "${parameter.text}"`,
        "rename one",
      );
    }
  }
  for (const { name, change } of strays) {
    const others = [...rules.values()].filter((rule) => rule.at.file !== name.at.file);
    const nearest = nearestName(
      name.text,
      others.map((rule) => rule.name.text),
    );
    diagnostics.error(
      name.at,
      `There is no imported rule "${name.text}" to ${change}`,
      nearest ? `did you mean "${nearest}"?` : `%import the file that has it, or remove %${change}`,
    );
  }
  const starts = grammar.starts.filter((name) => isPlain(name, "A parse cannot start from"));
  const [file] = grammar.files;
  if (
    file &&
    isWhole &&
    grammar.starts.length === 0 &&
    ![...rules.values()].some(({ parameters }) => parameters.length === 0)
  ) {
    diagnostics.error(
      { file, start: 0, end: 0 },
      "This grammar has no rule to start from",
      'add one, such as: Greeting = "hello"',
    );
  }
  return {
    ...grammar,
    starts,
    rules: [...rules.values()].map((rule) => ({
      ...rule,
      skipping: rule.skipping && isSkippable(rule.skipping) ? rule.skipping : null,
      body: resolved(
        rule.body,
        rule.parameters,
        rule.isToken ? `The token "${rule.name.text}"` : null,
      ),
    })),
    skips: grammar.skips.map((body) => resolved(body, [], "%skip")),
    comments: grammar.comments.map((body) => resolved(body, [], "%comment")),
  };

  function find({ text, at }: Name, parameters: Name[] = []): RuleDefinition | undefined {
    const rule = rules.get(text);
    if (rule || unreadNames.has(text) || lacksFiles) return rule;
    const nearest =
      ++unknownNames <= MAX_SUGGESTIONS &&
      nearestName(text, [...parameters.map((name) => name.text), ...rules.keys()]);
    diagnostics.error(
      at,
      `There is no rule called "${text}"`,
      nearest
        ? `did you mean "${nearest}"?`
        : `define it, or write "${text}" in quotes to match that text`,
    );
    return undefined;
  }

  function isPlain(name: Name, refusal: string): boolean {
    const count = find(name)?.parameters.length;
    if (count)
      diagnostics.error(
        name.at,
        `${refusal} "${name.text}", which takes parameters`,
        "name a rule that uses it with arguments",
      );
    return count === 0;
  }

  function isSkippable(name: Name): boolean {
    if (name.text === "nothing") return true;
    if (!isPlain(name, "A rule cannot skip")) return false;
    const isToken = rules.get(name.text)?.isToken === true;
    if (!isToken)
      diagnostics.error(
        name.at,
        `Only a token can be skipped, and "${name.text}" is an ordinary rule`,
        `write: token ${name.text} = …`,
      );
    return isToken;
  }

  /** `token` names the token or directive that holds the expression, if one does. */
  function resolved<T extends Expression>(
    expression: T,
    parameters: Name[],
    token: string | null,
  ): T {
    if (expression.kind === "reference" && !isSound(expression, parameters, token)) {
      return {
        kind: "literal",
        text: UNRESOLVED + expression.name,
        ignoreCase: false,
        at: expression.at,
      } as T;
    }
    const callee = expression.kind === "reference" ? rules.get(expression.name) : undefined;
    const inner = token ?? (callee?.isToken ? `The token "${callee.name.text}"` : null);
    const copy = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(copy);
      const isExpression = typeof value === "object" && value !== null && "kind" in value;
      return isExpression ? resolved(value as Expression, parameters, inner) : value;
    };
    return Object.fromEntries(
      Object.entries(expression).map(([key, value]) => [key, copy(value)]),
    ) as T;
  }

  function isSound(
    { name, args, at }: ExpressionOf<"reference">,
    parameters: Name[],
    token: string | null,
  ): boolean {
    const isParameter = parameters.some(({ text }) => text === name);
    const rule = isParameter
      ? undefined
      : find({ text: name, at: { ...at, end: at.start + name.length } }, parameters);
    if (!rule && !isParameter) return false;
    const wanted = rule?.parameters.map(({ text }) => text) ?? [];
    if (args.length !== wanted.length) {
      const count = wanted.length === 1 ? "1 argument" : `${wanted.length || "no"} arguments`;
      diagnostics.error(
        at,
        `"${name}" takes ${count}, but is given ${args.length || "none"}`,
        `write ${wanted.length > 0 ? `${name}<${wanted.join(", ")}>` : name}`,
      );
      return false;
    }
    if (token === null || !rule || rule.isToken) return true;
    diagnostics.error(
      at,
      `${token} cannot use the ordinary rule "${name}"`,
      `make that a token too: token ${name} = …`,
    );
    return false;
  }
}

export function nearestName(name: string, names: string[]): string | undefined {
  const limit = Math.max(1, Math.floor(name.length / 3));
  const near = names.filter(
    (other) => Math.abs(other.length - name.length) <= limit && other.length < 100,
  );
  const distances = near.map((other) => ({
    other,
    distance: editDistance(name.toLowerCase(), other.toLowerCase()),
  }));
  return distances
    .filter(({ distance }) => distance <= limit && distance < name.length)
    .toSorted((a, b) => a.distance - b.distance)[0]?.other;
}
