import { load, type ParserModule } from "../support/modules.js";
import { nodesOf } from "../support/nodes.js";
import type { Contestant } from "./contestants.js";

interface ContestantModule extends ParserModule {
  comparable?(result: unknown, source: string): unknown;
}

export interface Entry {
  parse(source: string): unknown;
  /** Converts a result to the form that is compared. This is never timed. */
  comparable(result: unknown, source: string): unknown;
}

export interface Job {
  contestant: Contestant;
  files: string[];
}

export async function loadEntry({ module, role, task }: Contestant): Promise<Entry> {
  const { parse, parseTolerant, comparable } = await load<ContestantModule>(module);
  const parseValid = (source: string): unknown => {
    const result = parseTolerant?.(source);
    if (result?.errors.length !== 0) throw new Error("parseTolerant found errors in valid input");
    return result.value;
  };
  return {
    parse: role === "tolerant" ? parseValid : parse,
    comparable: comparable ?? (task === "proto3" ? declarations : (result) => result),
  };
}

// protobufjs invents a oneof for each optional field, so oneofs are not compared.
const DECLARATIONS = new Set([
  "Message",
  "Field",
  "MapField",
  "Enum",
  "EnumValue",
  "Service",
  "Rpc",
]);

function declarations(tree: unknown): string[] {
  return nodesOf(tree)
    .filter(({ type }) => DECLARATIONS.has(type))
    .map(({ type, name }) => `${type} ${String(name)}`)
    .sort();
}
