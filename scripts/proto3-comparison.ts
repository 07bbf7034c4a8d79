// Compares what the proto3 parser and protobufjs find declared in a file.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import protobuf from "protobufjs";
import { parse, type Declaration, type MessageMember } from "../grammars/proto3.js";

/** Every .proto file of the google-proto-files package, in a fixed order. */
export function googleProtoPaths(): string[] {
  const folder = dirname(createRequire(import.meta.url).resolve("google-proto-files/package.json"));
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".proto") && !path.startsWith("node_modules"))
    .toSorted()
    .map((path) => join(folder, path));
}

/** Decided without the parser, so that a file it wrongly refuses is still counted. */
export function readIfProto3(path: string): string | undefined {
  const source = readFileSync(path, "utf8");
  return /^\s*syntax\s*=\s*["']proto3["']/m.test(source) ? source : undefined;
}

/** One line for each message, field, enum, enum value, service and method, sorted. */
export function ourOutline(source: string): string[] {
  const { body } = parse(source);
  const packageName = body.find((node) => node.type === "Package")?.name.text;
  return body.flatMap((node) => ourLines(node, packageName ? `.${packageName}` : "")).toSorted();
}

function ourLines(node: Declaration | MessageMember, scope: string): string[] {
  const path = "name" in node && typeof node.name === "string" ? `${scope}.${node.name}` : scope;
  switch (node.type) {
    case "Message":
      return [`message ${path}`, ...node.body.flatMap((member) => ourLines(member, path))];
    case "Oneof":
    case "Extend":
      return node.body.flatMap((member) => ourLines(member, scope));
    case "Field":
    case "MapField":
      return [`field ${path} = ${node.number.value}`];
    case "Enum": {
      const values = node.body.filter((member) => member.type === "EnumValue");
      const lines = values.map(({ name, number }) => `value ${path}.${name} = ${number.value}`);
      return [`enum ${path}`, ...lines];
    }
    case "Service": {
      const methods = node.body.filter((member) => member.type === "Rpc");
      return [`service ${path}`, ...methods.map(({ name }) => `rpc ${path}.${name}`)];
    }
    default:
      return [];
  }
}

export function protobufjsOutline(source: string): string[] {
  return theirLines(protobuf.parse(source, { keepCase: true }).root).toSorted();
}

function theirLines(object: protobuf.ReflectionObject): string[] {
  const path = object.fullName;
  if (object instanceof protobuf.Field) {
    // protobufjs copies an extension into the message that it extends.
    return object.declaringField ? [] : [`field ${path} = ${object.id}`];
  }
  if (object instanceof protobuf.Enum) {
    const values = Object.entries(object.values);
    return [`enum ${path}`, ...values.map(([name, number]) => `value ${path}.${name} = ${number}`)];
  }
  if (object instanceof protobuf.Service) {
    return [`service ${path}`, ...object.methodsArray.map(({ name }) => `rpc ${path}.${name}`)];
  }
  if (object instanceof protobuf.OneOf) return [];
  const nested = (object as protobuf.Namespace).nestedArray.flatMap(theirLines);
  if (!(object instanceof protobuf.Type)) return nested;
  return [`message ${path}`, ...object.fieldsArray.flatMap(theirLines), ...nested];
}
