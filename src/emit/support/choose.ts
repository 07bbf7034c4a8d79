// Picks the declarations that a module needs, from those that it is offered.

import { namesIn } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";

/**
 * Declarations that belong together, such as those of one template. One that has the name of an
 * earlier declaration replaces it. If the group adds members to a class, that waits until one of
 * those is in use: `fail` need not know of attempts in a parser that makes none.
 */
export type Group = Declaration[];

/** For each class that extends another, its base. */
export type Bases = Map<string, string>;

/** What a flag adds to a module. */
export interface Addition {
  groups: Group[];
  /** The names that the module exports for it. */
  exports: string[];
  /** Members such as "Printer.print" that are used from outside their class, other than the parser's. */
  roots?: string[];
  /** Its classes that extend another one, such as `Parser`. */
  bases?: [subclass: string, base: string][];
}

export function keyOf({ owner, name, isGiven }: Declaration): string {
  // A variable of the grammar's may have the name of a word of ours, which is then renamed.
  if (isGiven) return `given ${name}`;
  return owner === undefined ? name : `${owner}.${name}`;
}

/** What `roots` need, directly or through each other, in the order offered. */
export function choose(groups: Group[], roots: string[], bases: Bases): Declaration[] {
  const offered = new Map<string, Declaration>();
  const waiting = new Map<Group, { replacing: Declaration[]; added: string[] }>();
  for (const group of groups) {
    const replacing = group.filter((own) => offered.has(keyOf(own)));
    const added = group.filter((own) => !replacing.includes(own));
    for (const own of added) offered.set(keyOf(own), own);
    if (replacing.length > 0)
      waiting.set(group, { replacing, added: added.filter(({ owner }) => owner).map(keyOf) });
  }
  let needed = new Set<string>();
  for (let active = -1; ;) {
    const ready = [...waiting.values()].filter(
      ({ added }) => added.length === 0 || added.some((key) => needed.has(key)),
    );
    if (ready.length === active)
      return [...offered].flatMap(([key, own]) => (needed.has(key) ? own : []));
    active = ready.length;
    for (const own of ready.flatMap(({ replacing }) => replacing)) offered.set(keyOf(own), own);
    needed = neededBy(roots, offered, bases);
  }
}

function neededBy(roots: string[], offered: Map<string, Declaration>, bases: Bases): Set<string> {
  const needed = new Set<string>();
  const need = (key: string): void => void (offered.has(key) && needed.add(key));
  roots.forEach(need);
  for (const key of needed) {
    const declaration = offered.get(key) as Declaration;
    const { owner, name } = declaration;
    if (declaration.kind === "class") [`${name}.constructor`, bases.get(name) ?? ""].forEach(need);
    for (const used of usesOf(declaration, bases)) need(used);
    // A member of a subclass that overrides is needed when both its class and the member above are.
    for (const [subclass, base] of bases) {
      if (owner === base && needed.has(subclass)) need(`${subclass}.${name}`);
      if (key !== subclass) continue;
      for (const known of needed)
        if (known.startsWith(`${base}.`)) need(subclass + known.slice(base.length));
    }
  }
  return needed;
}

/** The keys that a declaration may refer to. */
export function usesOf({ code, owner }: Declaration, bases: Bases): string[] {
  return namesIn(code).flatMap(({ kind, name }) => {
    if (kind === "parser") return `Parser.${name}`;
    if (kind !== "own") return kind === "given" ? `given ${name}` : name;
    return owner === undefined ? [] : [`${owner}.${name}`, `${bases.get(owner)}.${name}`];
  });
}
