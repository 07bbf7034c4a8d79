// What the text of a grammar says about its values.
import { sequencesOf, type Expression, type Rule, type Sequence } from "./grammar.js";

/** Each label, and whether it collects an array. */
export type Labels = Map<string, boolean>;
export type Binding = [name: string, value: unknown, text: string];

export function hasValue(e: Expression): boolean {
  switch (e.kind) {
    case "lookahead":
    case "predicate":
    case "same":
    case "cut":
    case "error":
    case "update":
      return false;
    case "optional":
    case "as":
      return hasValue(e.inner);
    case "group":
      return e.alternatives.some((s) => keepsLabels(s) || s.elements.some(hasValue));
    default:
      return true;
  }
}

export function isPicked(e: Expression): boolean {
  return e.kind === "label" && e.pick === true;
}

export function keepsLabels(s: Sequence): boolean {
  return s.action !== undefined || s.node !== undefined || s.elements.some(isPicked);
}

/** The labels that `e` hands to the sequence it stands in. */
export function labelsOf(e: Expression): Labels {
  switch (e.kind) {
    case "label":
    case "computed":
      return new Map(e.name ? [[e.name, false]] : []);
    case "optional":
    case "as":
    case "recover":
    case "except":
      return labelsOf(e.inner);
    case "repeat":
    case "times":
      return collecting(labelsOf(e.inner));
    case "list":
      return collecting(labelsIn([e.inner, e.separator]));
    case "group":
      return eitherOf(
        e.alternatives.filter((s) => !keepsLabels(s)).map((s) => labelsIn(s.elements)),
      );
    default:
      return new Map();
  }
}

export function labelsIn(elements: Expression[]): Labels {
  const labels: Labels = new Map();
  for (const [name, many] of elements.flatMap((e) => [...labelsOf(e)])) {
    labels.set(name, many || labels.has(name));
  }
  return labels;
}

function collecting(labels: Labels): Labels {
  return new Map([...labels.keys()].map((name) => [name, true]));
}

function eitherOf(sides: Labels[]): Labels {
  const labels: Labels = new Map();
  for (const [name, many] of sides.flatMap((side) => [...side])) {
    labels.set(name, many || labels.get(name) === true);
  }
  return labels;
}

export function fields(labels: Labels, bindings: Binding[]): Record<string, unknown> {
  return Object.fromEntries(
    [...labels].map(([name, many]) => {
      const values = bindings.filter(([bound]) => bound === name).map(([, value]) => value);
      return [name, many ? values : values.length > 0 ? values[0] : null];
    }),
  );
}

/** For each node name, the fields of all its alternatives; an array only if it is one in all. */
export function nodeShapes(rules: Rule[]): Map<string, Labels> {
  const shapes = new Map<string, Labels>();
  for (const s of rules.flatMap(sequencesOf)) {
    if (s.node === undefined || s.elements.some((e) => e.kind === "error")) continue;
    const shape: Labels = shapes.get(s.node) ?? new Map();
    for (const [name, many] of labelsIn(s.elements)) {
      shape.set(name, many && shape.get(name) !== false);
    }
    shapes.set(s.node, shape);
  }
  return shapes;
}
