// Declarations from code that is still written as text.

import { verbatim, type Code, type Name } from "../code/code.js";
import { moduleConstant, type Declaration } from "../code/declarations.js";
import { docComment, mapNames } from "../code/text.js";
import type { ModuleContext } from "../context.js";

export function codeFrom({ names }: ModuleContext, text: string): Code {
  const found: Name[] = [];
  const marked = mapNames(text, (word) => {
    const name = word.replace(".", "");
    const original = names.originalOf(name);
    if (word.startsWith(".")) found.push({ kind: "own", name });
    else found.push(original ? { kind: "support", name: original } : { kind: "given", name });
    return word.startsWith(".") ? ".\uE000" : "\uE000";
  });
  return { parts: marked.split("\uE000").flatMap((part, index) => [part, found[index] ?? ""]) };
}

export function declarationOf(
  context: ModuleContext,
  name: string,
  text: string,
  owner?: string,
): Declaration {
  const [, comment = "", code = ""] =
    /^(\/\*\*[^]*?\*\/)?\s*(?:private |export )?([^]*)$/.exec(text.trim()) ?? [];
  const kind = owner
    ? code.endsWith("}")
      ? "method"
      : "field"
    : code.startsWith("type")
      ? "type"
      : "function";
  return { name, kind, comment, code: codeFrom(context, code), ...(owner && { owner }) };
}

/** A constant that the templates know by `name`. */
export function table(
  context: ModuleContext,
  name: string,
  comment: string,
  rest: string,
): Declaration {
  const [, type, value = ""] = /^(?:: (.*?))? = ([^]*)$/.exec(rest) ?? [];
  const own = moduleConstant(
    name,
    verbatim(value),
    docComment([comment]),
    type === undefined ? undefined : codeFrom(context, type),
  );
  return { ...own, isGiven: context.names.originalOf(context.names.support(name)) === undefined };
}
