// Code whose type depends on itself is typed from its base cases up: each piece starts as `never`,
// and takes what the compiler makes of it until nothing changes.

import type { Analysis } from "../../analysis/analyse.js";
import { cycles, inverseOf, memoize, reachable } from "../../analysis/terms/graph.js";
import { codeOf, type Rule, type Term } from "../../analysis/terms/ir.js";
import { partsOf, type NodeShape, type ValueType } from "../../analysis/values/values.js";
import type { Code } from "../../grammar/model.js";
import type { ModuleNames } from "../names/names.js";
import type { Probe } from "./probe.js";
import { mapNames } from "../code/text.js";
import { splitUnion } from "./type-text.js";

/** A type that changes more often than this, and than once for each rule on its cycle, grows for ever. */
const MAX_CHANGES = 4;
const MAX_LENGTH = 50_000;

interface Guess {
  type: string;
  changes: number;
  cycle: Rule[];
}

export class Guesses {
  /** The rules whose type cannot be found this way. */
  readonly unsettled = new Set<Rule>();
  private readonly analysis: Analysis;
  private readonly names: ModuleNames;
  private readonly sites: Term[];
  private readonly guesses = new Map<Term, Guess>();

  constructor(analysis: Analysis, names: ModuleNames, sites: Term[]) {
    this.analysis = analysis;
    this.names = names;
    this.sites = sites;
    this.add(false);
  }

  addCyclesThroughNodes(): void {
    this.add(true);
  }

  of(site: Term): string | undefined {
    return this.guesses.get(site)?.type;
  }

  /** Takes the types in a probe that was written with these guesses, and tells whether to go on. */
  improve(probe: Probe, aliasOf: (site: Term) => string): boolean {
    let hasChanged = false;
    const stuck: Guess[] = [];
    const growing: Guess[] = [];
    for (const [site, guess] of this.guesses) {
      const errors = probe.errorsIn(codeOf(site) as Code);
      let type = probe.typeOf(aliasOf(site), this.holdersOf(site, guess.cycle));
      // Where code does not fit the present guesses, it tells nothing yet.
      if (errors.length > 0) type = mapNames(type, (name) => (name === "unknown" ? "never" : name));
      if (type === "never" && errors.some((message) => message.includes("'never'")))
        stuck.push(guess);
      if (inAnyOrder(type) === inAnyOrder(guess.type)) continue;
      guess.type = type;
      hasChanged = true;
      if (++guess.changes > MAX_CHANGES + guess.cycle.length || type.length > MAX_LENGTH)
        growing.push(guess);
    }
    for (const {
      cycle: [rule],
    } of hasChanged ? growing : stuck)
      if (rule) this.unsettled.add(rule);
    return hasChanged && growing.length === 0;
  }

  private add(throughNodes: boolean): void {
    for (const [site, cycle] of recursiveSites(this.analysis, this.sites, throughNodes))
      this.guesses.set(site, { type: "never", changes: 0, cycle });
  }

  /** The types that have a site's type as a member, and so cannot be members of it. */
  private holdersOf(site: Term, cycle: Rule[]): Set<string> {
    const rulesHolding = inverseOf(cycle, (rule) => this.membersOf(rule));
    const holders = (member: string | Term): string[] =>
      rulesHolding(member).map((rule) => this.names.typeOfRule(rule));
    return reachable(holders(site), holders);
  }

  private membersOf(rule: Rule): (string | Term)[] {
    return this.analysis.values.givenBy(rule).flatMap((member) => {
      if (member.kind === "rule") return [this.names.typeOfRule(member.rule)];
      return member.kind === "code" ? [member.term, ...splitUnion(this.of(member.term) ?? "")] : [];
    });
  }
}

/** The compiler writes a union's members in the order in which it has met them. */
function inAnyOrder(type: string): string {
  return (type.match(/\w+|\S/g) ?? []).toSorted().join(" ");
}

type Part = Term | Rule | NodeShape;

/** The code whose type depends on itself, each with the rules on that cycle. */
function recursiveSites(
  { values }: Analysis,
  sites: Term[],
  throughNodes: boolean,
): Map<Term, Rule[]> {
  const isSite = new Set(sites);
  const namedIn = (type: ValueType): Part[] => {
    switch (type.kind) {
      case "code":
        return isSite.has(type.term) ? [type.term] : [];
      case "rule":
        return type.rule.definition.returns ? [] : [type.rule];
      case "node":
        return throughNodes ? [values.nodes.get(type.name) ?? []].flat() : [];
      default:
        return partsOf(type).flatMap(namedIn);
    }
  };
  const needs = (item: Part): Part[] => {
    if ("definition" in item) return namedIn(values.typeOf(item.body));
    if ("fields" in item) return item.fields.flatMap(({ type }) => namedIn(type));
    return values.labelsReadBy(item).flatMap((label) => namedIn(values.labelType(label)));
  };
  const found = cycles<Part>(sites, needs);
  const rulesIn = memoize((members: Set<Part>) =>
    [...members].flatMap((item) =>
      "definition" in item ? item : "fields" in item ? item.rule : [],
    ),
  );
  return new Map(
    sites.flatMap((site) => {
      const members = found.get(site);
      return members ? [[site, rulesIn(members)]] : [];
    }),
  );
}
