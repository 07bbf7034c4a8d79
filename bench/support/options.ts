import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InvalidArgumentError } from "commander";

/** A parser from outside the project, measured as the provided ones are. */
export interface Extra<Kind extends string> {
  kind: Kind;
  name: string;
  path: string;
}

/** Reads repeated `[kind:]name=path` arguments. The first kind is the default. */
export function extraReader<Kind extends string>(
  kinds: readonly Kind[],
): (text: string, earlier?: Extra<Kind>[]) => Extra<Kind>[] {
  return (text, earlier = []) => {
    const [, given = kinds[0], name, path] = /^(?:([^:=]+):)?([^:=]+)=(.+)$/.exec(text) ?? [];
    const kind = kinds.find((candidate) => candidate === given);
    if (kind === undefined || name === undefined || path === undefined) {
      throw new InvalidArgumentError(`Write name=path, or ${kinds.join(":, ")}: before it.`);
    }
    if (!existsSync(path)) throw new InvalidArgumentError(`There is no file ${path}.`);
    return [...earlier, { kind, name, path: resolve(path) }];
  };
}

/** Reads a comma-separated choice among `names`. */
export function listReader<Name extends string>(names: readonly Name[]): (text: string) => Name[] {
  return (text) => {
    const chosen = text.split(",");
    const unknown = chosen.find((word) => !names.some((name) => name === word));
    if (unknown !== undefined) {
      throw new InvalidArgumentError(`"${unknown}" is none of ${names.join(", ")}.`);
    }
    return names.filter((name) => chosen.includes(name));
  };
}

export function readCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Write a whole number above 0.");
  return Number(text);
}
