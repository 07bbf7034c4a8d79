/**
 * A tree on one line: `Type(field: value, …)`. Positions, `raw`, nulls and empty lists are left
 * out, and so is the label where only one field remains.
 */
export function sketch(value) {
  if (Array.isArray(value)) return `[${value.map(sketch).join(", ")}]`;
  if (typeof value !== "object") return String(value);
  if (value.type === "Error") return `Error<${value.skipped}>`;
  if (value.type === "Name" || value.type === "OptionName") return value.text;
  const fields = Object.entries(value).filter(
    ([name, field]) =>
      !["type", "start", "end", "raw"].includes(name) &&
      field !== null &&
      !(Array.isArray(field) && field.length === 0),
  );
  if (fields.length === 0) return value.type;
  if (fields.length === 1) return `${value.type}(${sketch(fields[0][1])})`;
  return `${value.type}(${fields.map(([name, field]) => `${name}: ${sketch(field)}`).join(", ")})`;
}

/** The message, with its place, of the ParseError that `parse` throws. */
export function failure(parse, source) {
  try {
    parse(source);
  } catch (error) {
    if (error instanceof SyntaxError && "reason" in error) return error.message;
    throw error;
  }
  return "no error";
}

/** The type of every node in a tree, sorted, once each. */
export function nodeTypes(tree) {
  const types = new Set();
  JSON.stringify(tree, (name, value) => {
    if (name === "type") types.add(value);
    return value;
  });
  return [...types].toSorted();
}
