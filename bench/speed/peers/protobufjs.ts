import protobuf, { type ReflectionObject } from "protobufjs";

/** `keepCase` spares it the work of renaming fields, which ours does not do either. */
export function parse(source: string): ReflectionObject {
  return protobuf.parse(source, { keepCase: true }).root;
}

export function comparable(root: ReflectionObject): string[] {
  return declarations(root).sort();
}

function declarations(object: ReflectionObject): string[] {
  const nested =
    object instanceof protobuf.Namespace ? object.nestedArray.flatMap(declarations) : [];
  return [...ownDeclarations(object), ...nested];
}

function ownDeclarations(object: ReflectionObject): string[] {
  if (object instanceof protobuf.Type) {
    return [`Message ${object.name}`, ...object.fieldsArray.flatMap(ownDeclarations)];
  }
  if (object instanceof protobuf.Enum) {
    return [
      `Enum ${object.name}`,
      ...Object.keys(object.values).map((name) => `EnumValue ${name}`),
    ];
  }
  if (object instanceof protobuf.Service) {
    return [`Service ${object.name}`, ...object.methodsArray.map(({ name }) => `Rpc ${name}`)];
  }
  if (object instanceof protobuf.MapField) return [`MapField ${object.name}`];
  return object instanceof protobuf.Field ? [`Field ${object.name}`] : [];
}
