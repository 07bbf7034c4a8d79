// Types as text, since those of user code come from the compiler in no other form.

export function arrayOf(item: string): string {
  return /^[\w.]+(<[\w, ]+>)?(\[\])*$/.test(item) ? `${item}[]` : `(${item})[]`;
}

export function unionText(members: string[]): string {
  const parts = new Set(members.flatMap(splitUnion).filter((member) => member !== "never"));
  const distinct = new Set(
    [...parts].map((part) => (parts.size > 1 && isFunction(part) ? `(${part})` : part)),
  );
  if (distinct.has("unknown")) return "unknown";
  if (distinct.has("true") && distinct.has("false")) distinct.add("boolean");
  const hasItems = [...distinct].some(
    (member) => member !== "never[]" && /^(?!\(.*=>).*\[\]$/s.test(member),
  );
  const needed = [...distinct].filter(
    (member) =>
      !(hasItems && member === "never[]") &&
      !(distinct.has("string") && /^"(\\.|[^"\\])*"$/.test(member)) &&
      !(distinct.has("boolean") && /^(true|false)$/.test(member)),
  );
  const ordered = needed.toSorted((a, b) => Number(a === "null") - Number(b === "null"));
  return ordered.join(" | ") || "never";
}

/** A function type swallows a `|` after it. */
function isFunction(type: string): boolean {
  return offsetsOutsideBrackets(type, "=>").length > 0;
}

export function splitUnion(type: string): string[] {
  if (isFunction(type)) return [type];
  const bars = offsetsOutsideBrackets(type, "|");
  return [-1, ...bars].map((bar, index) => type.slice(bar + 1, bars[index]).trim());
}

function offsetsOutsideBrackets(type: string, symbol: string): number[] {
  const offsets: number[] = [];
  let depth = 0;
  for (const { 0: part, index } of type.matchAll(/"(?:\\.|[^"\\])*"|=>|[^]/g)) {
    if ("([{<".includes(part)) depth++;
    else if (")]}>".includes(part)) depth--;
    else if (part === symbol && depth === 0) offsets.push(index);
  }
  return offsets;
}
