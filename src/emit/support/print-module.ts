// Prints declarations. This is the one place at which code becomes text.

import { namesIn, print } from "../code/code.js";
import type { Declaration } from "../code/declarations.js";
import { keyOf, usesOf, type Bases } from "./choose.js";

export class ModulePrinter {
  private readonly chosen: Declaration[];
  private readonly bases: Bases;
  private readonly nameOf: (name: string) => string;
  private readonly exported: Set<string>;
  private readonly access = new Map<string, "" | "protected ">();
  private readonly keys: Set<string>;

  /** `nameOf` gives the name under which a word of our own stands in the module. */
  constructor(
    chosen: Declaration[],
    bases: Bases,
    exported: Set<string>,
    publicMembers: string[],
    nameOf: (name: string) => string,
  ) {
    this.chosen = chosen;
    this.bases = bases;
    this.exported = exported;
    this.nameOf = nameOf;
    this.keys = new Set(chosen.map(keyOf));
    for (const member of chosen) {
      const base = bases.get(member.owner ?? "");
      if (base === undefined) continue;
      for (const key of [`${base}.${member.name}`, ...usesOf(member, bases)])
        if (key.startsWith(`${base}.`)) this.access.set(key, "protected ");
    }
    for (const { kind, name } of chosen.flatMap(({ code }) => namesIn(code)))
      if (kind === "parser") this.access.set(`Parser.${name}`, "");
    for (const key of publicMembers) this.access.set(key, "");
  }

  /** Constants of one line stand together; everything else has a blank line around it. */
  list(declarations: Declaration[]): string {
    const texts = declarations.map((own) => this.declaration(own));
    const isShort = (index: number): boolean =>
      declarations[index]?.kind === "constant" && /^.{0,100}$/.test(texts[index] ?? "");
    const gapAt = (index: number): string =>
      index === 0 ? "" : isShort(index - 1) && isShort(index) ? "\n" : "\n\n";
    return texts.map((text, index) => gapAt(index) + text).join("");
  }

  private declaration(declaration: Declaration): string {
    const { name, kind, comment, code } = declaration;
    const head =
      this.exported.has(name) && declaration.owner === undefined
        ? "export "
        : this.modifiersOf(declaration);
    const printed = head + print(code, this.nameOf);
    const isFunction = kind === "function" || kind === "method";
    const text =
      (isFunction ? withoutUnusedParameters(printed) : printed) +
      (kind === "class" ? this.classBody(name) : "");
    return comment ? `${comment}\n${text}` : text;
  }

  private modifiersOf({ owner, name, kind }: Declaration): string {
    if (owner === undefined || name === "constructor") return "";
    const above = `${this.bases.get(owner)}.${name}`;
    if (this.keys.has(above))
      return `${kind === "field" ? "" : (this.access.get(above) ?? "")}override `;
    // The compiler refuses a private field that is only written, which a grammar may well cause.
    return kind === "field" ? "" : (this.access.get(`${owner}.${name}`) ?? "private ");
  }

  private classBody(name: string): string {
    const members = this.chosen.filter(({ owner }) => owner === name);
    const fields = members
      .filter(({ kind }) => kind === "field")
      .map((own) => this.declaration(own));
    const methods = members
      .filter(({ kind }) => kind !== "field")
      .toSorted((a, b) => Number(b.name === "constructor") - Number(a.name === "constructor"))
      .map((own) => this.declaration(own));
    return ` {\n${[fields.join("\n"), ...methods].join("\n\n")}\n}`;
  }
}

const UNUSED_LAST =
  /^(.*?)((?:(?:, |(?<=\())(?:\.\.\.)?_[a-z]\w*\??(?:: [\w<>[\] |]+| = 0))+)(\): [^{]+?) \{/;

/** typescript-eslint refuses a last parameter that is unused, so only a signature above names it. */
function withoutUnusedParameters(text: string): string {
  return text.replace(UNUSED_LAST, (_, start: string, unused: string, end: string) => {
    const signature = start + unused.replace(/(?<=^|[ .])_/g, "") + end;
    return `${signature.replaceAll(" = 0", "?: number")};\n${start}${end} {`;
  });
}
