// Makes a difference as small as it will go, one step of the grammar or the input at a time.
import {
  children,
  literal,
  mapChildren,
  type Expression,
  type Grammar,
  type Rule,
  type Sequence,
} from "../reference/grammar.js";
import { printGrammar } from "../reference/print.js";
import { compare, REFUSED, type Difference } from "./compare.js";
import type { Input } from "./inputs.js";
import { isSound, withoutUnused } from "./soundness.js";

const MAX_TRIES = 1500;
const SHORT_TIME_LIMIT_MS = 400;

export function sizeOf({ grammar, input }: Difference): number {
  return printGrammar(grammar).length + input.text.length;
}

export async function shrink(difference: Difference): Promise<Difference> {
  // Every step towards a smaller endless loop takes the whole time limit.
  const timeLimit = difference.kind.endsWith("never ends") ? SHORT_TIME_LIMIT_MS : undefined;
  const property = difference.kind.startsWith("parseTolerant") ? "tolerant" : "reference";
  const tried = new Set<string>();
  let best = difference;

  async function improves(grammar: Grammar): Promise<boolean> {
    const text = printGrammar(grammar);
    const key = `${text} ${best.input.text}`;
    if (tried.has(key) || text.length > printGrammar(best.grammar).length) return false;
    tried.add(key);
    if (!isSound(grammar)) return false;
    const input = grammar.start ? best.input : { text: best.input.text };
    if (input.startRule && !grammar.start?.includes(input.startRule)) return false;
    const inputs = [...shorterInputs(input), input];
    const [found] = await compare(grammar, inputs, [property], undefined, timeLimit);
    if (!found || !isSameKind(found, difference) || sizeOf(found) >= sizeOf(best)) return false;
    best = found;
    return true;
  }

  for (let before = Infinity; sizeOf(best) < before;) {
    before = sizeOf(best);
    while (await improves(best.grammar));
    let candidates = smallerGrammars(best.grammar);
    for (let index = 0; index < candidates.length && tried.size < MAX_TRIES;) {
      if (await improves(withoutUnused(candidates[index] as Grammar))) {
        candidates = smallerGrammars(best.grammar);
      } else index++;
    }
  }
  return best;
}

function isSameKind(a: Difference, b: Difference): boolean {
  const gist = ({ kind, got }: Difference): string => {
    const threw = (got as { threw?: string }).threw;
    const message = kind === REFUSED || kind.startsWith("generator") ? String(got) : (threw ?? "");
    return (
      kind +
      message
        .replace(/^.*?error: /s, "")
        .replace(/\d/g, "")
        .slice(0, 20)
    );
  };
  return gist(a) === gist(b);
}

/** Shortest first. */
function shorterInputs(input: Input): Input[] {
  const parts = [...input.text];
  const texts = parts.flatMap((_, at) =>
    [1, 2, 3, 5, parts.length].map((count) => parts.toSpliced(at, count).join("")),
  );
  const tails = parts.map((_, at) => parts.slice(at + 1).join(""));
  const sorted = [...new Set([...texts, ...tails])].toSorted((a, b) => a.length - b.length);
  return sorted.map((text) => ({ ...input, text }));
}

function withEach<T>(items: T[], smaller: (item: T) => T[]): T[][] {
  return items.flatMap((item, index) => smaller(item).map((other) => items.with(index, other)));
}

function withoutEach<T>(items: T[], atLeast = 1): T[][] {
  return items.length > atLeast ? items.map((_, index) => items.toSpliced(index, 1)) : [];
}

function withoutKeys<T extends object>(value: T, keys: (keyof T)[]): T[] {
  return keys
    .filter((key) => value[key] !== undefined)
    .map((key) => {
      const copy = { ...value };
      delete copy[key];
      return copy;
    });
}

function smallerGrammars(grammar: Grammar): Grammar[] {
  const { rules, skip = [], comment = [] } = grammar;
  const startingLater = rules.slice(1).map((rule) => [rule, ...rules.filter((r) => r !== rule)]);
  const ruleLists = [...startingLater, ...withEach(rules, (rule) => smallerRules(rule, rules))];
  return [
    ...withoutKeys(grammar, ["skip", "comment", "word", "start", "tag"]),
    ...withoutEach(skip).map((fewer) => ({ ...grammar, skip: fewer })),
    ...withoutEach(comment).map((fewer) => ({ ...grammar, comment: fewer })),
    ...ruleLists.map((smaller) => ({ ...grammar, rules: smaller })),
  ];
}

function smallerRules(rule: Rule, rules: Rule[]): Rule[] {
  return [
    ...smallerChoices(rule.alternatives, rules).map((alternatives) => ({ ...rule, alternatives })),
    ...withoutKeys(rule, ["description", "returns", "skipping"]),
  ];
}

function smallerChoices(alternatives: Sequence[], rules: Rule[]): Sequence[][] {
  return [
    ...withoutEach(alternatives),
    ...withEach(alternatives, (s) => smallerSequences(s, rules)),
  ];
}

function smallerSequences(s: Sequence, rules: Rule[]): Sequence[] {
  const unbracketed = s.elements.flatMap((e, index) =>
    e.kind === "group"
      ? e.alternatives.map((a) => s.elements.toSpliced(index, 1, ...a.elements))
      : [],
  );
  const elementLists = [
    ...withoutEach(s.elements),
    ...unbracketed,
    ...withEach(s.elements, (e) => smallerExpressions(e, rules)),
  ];
  return [
    ...withoutKeys(s, ["action", "node", "right", "nonassoc"]),
    ...elementLists.map((elements) => ({ ...s, elements })),
    ...(s.action ? [{ ...s, action: "text()" }] : []),
  ];
}

function smallerExpressions(e: Expression, rules: Rule[]): Expression[] {
  const inside = children(e);
  if (e.kind === "group") {
    const choices = smallerChoices(e.alternatives, rules);
    return [literal("a"), ...choices.map((alternatives) => ({ ...e, alternatives }))];
  }
  const rebuilt = withEach(inside, (child) => smallerExpressions(child, rules)).map((changed) =>
    mapChildren(e, () => changed.shift() as Expression),
  );
  const called = rules.find((rule) => e.kind === "reference" && !e.args && rule.name === e.name);
  const inlined: Expression[] = called
    ? [{ kind: "group", alternatives: called.alternatives }]
    : [];
  const plainer = e.kind === "literal" ? [literal(e.text)] : [literal("a"), literal("")];
  return [...inside, ...inlined, ...plainer, ...rebuilt];
}
