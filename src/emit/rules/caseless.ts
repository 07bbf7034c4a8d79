// The short methods through which ordinary rules match a literal in either case.

import type { TermOf } from "../../analysis/ir.js";
import type { Method, ModuleContext } from "../context.js";
import { stringLiteral } from "../text.js";

export function caselessCall(verb: "sees" | "eat" | "try", literal: TermOf<"literal">): string {
  return `this.${verb}Caseless${literal.isWord ? "Word" : ""}(${stringLiteral(literal.text)})`;
}

/** All of them; the module keeps those that are called. */
export function caselessMethods({ names, recoverySets }: ModuleContext): Method[] {
  const method = (name: string, type: string, ...body: string[]): Method => ({
    name,
    rule: null,
    code: `private ${name}(text: string): ${type} {\n${body.join("\n")}\n}`,
  });
  const ifRecovering = (code: string): string => (recoverySets.size > 0 ? code : "");
  return [
    method(
      "seesCaseless",
      "boolean",
      "const first = text.charCodeAt(0);",
      "// The two cases of an ASCII letter differ in one bit.",
      "if ((this.next | first) < 0x80 && (this.next | 0x20) !== (first | 0x20)) return false;" +
        ifRecovering('\nif (this.inserted !== "") return this.inserted === text;'),
      `return this.matchCaseless(this.pos, text) !== ${names.support("NO_MATCH")};`,
    ),
    method(
      "seesCaselessWord",
      "boolean",
      `return this.seesCaseless(text) && (${ifRecovering('this.inserted !== "" || ')}this.endsWord(this.pos + text.length));`,
    ),
    ...["Caseless", "CaselessWord"].flatMap((noun) => [
      method(
        `eat${noun}`,
        "boolean",
        `if (!this.sees${noun}(text)) {`,
        "if (this.tracking) this.missLiteral(text);",
        "return false;",
        "}",
        "this.advanceTo(this.pos + text.length);",
        "return true;",
      ),
      method(
        `try${noun}`,
        "string | undefined",
        `const { pos${ifRecovering(", inserted")} } = this;`,
        `if (!this.eat${noun}(text)) return undefined;`,
        `return ${ifRecovering("inserted || ")}this.source.slice(pos, pos + text.length);`,
      ),
    ]),
  ];
}
