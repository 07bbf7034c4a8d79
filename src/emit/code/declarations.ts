// What a module is put together from.

import { joined, js, verbatim, type Code } from "./code.js";
import { render } from "./render.js";
import type { Statement } from "./statements.js";
import { tidy } from "./tidy.js";

/** A declaration at the top of the module, or a member of one of its classes. */
export interface Declaration {
  name: string;
  /** The class that it is a member of. */
  owner?: string;
  /** A member is a field or a method. Its code has no `private`, which is settled at the end. */
  kind: "field" | "method" | "type" | "constant" | "function" | "class";
  comment?: string;
  code: Code;
  /** Its name was chosen to clash with nothing, and code refers to it as a "given" name. */
  isGiven?: boolean;
}

export interface MethodParts {
  name: string;
  comment?: string;
  /** Such as `<Item>`. */
  generics?: string;
  /** Each as it is declared, such as `pos: number`. */
  parameters?: (string | Code)[];
  returns: string | Code;
  body: Statement[];
}

export function method(parts: MethodParts, owner = "Parser"): Declaration {
  const { name, comment = "", generics = "", parameters = [], returns, body } = parts;
  const asCode = (text: string | Code): Code => (typeof text === "string" ? verbatim(text) : text);
  const head = js`${verbatim(name + generics)}(${joined(parameters.map(asCode))}): ${asCode(returns)}`;
  const statements = tidy(body);
  const last = statements.at(-1);
  if (last?.kind === "return" && last.value === null) statements.pop();
  return { name, owner, kind: "method", comment, code: js`${head} {\n${render(statements)}\n}` };
}

/** `const name = value`, where `name` gives way if the grammar has taken it. */
export function moduleConstant(name: string, value: Code, comment = "", type?: Code): Declaration {
  const own: Code = { parts: [{ kind: "support", name }] };
  const code = type ? js`const ${own}: ${type} = ${value};` : js`const ${own} = ${value};`;
  return { name, kind: "constant", comment, code };
}

/** `type name = …`, likewise. */
export function moduleType(name: string, type: string, comment = ""): Declaration {
  const own: Code = { parts: [{ kind: "support", name }] };
  return { name, kind: "type", comment, code: js`type ${own} = ${verbatim(type)};` };
}
