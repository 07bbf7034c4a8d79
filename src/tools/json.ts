// Writes any value as JSON, piece by piece and without recursion, since a tree may be deeper than
// the stack and its text longer than a string can be.

const CHUNK_LENGTH = 1 << 16;
/** Below this depth nothing is indented, or the text would grow with the square of the depth. */
const MAX_INDENTED_DEPTH = 100;

interface Open {
  /** What the value holds, before any conversion; met again inside itself, it is a cycle. */
  original: object;
  container: { [key: string]: unknown };
  /** Null for an array. */
  keys: string[] | null;
  length: number;
  index: number;
  isEmpty: boolean;
}

/**
 * As JSON.stringify would write it, except that a BigInt is a number, a Set an array, a Map an
 * array of pairs, and a value inside itself "[Circular]".
 */
export function* jsonChunks(root: unknown, isIndented: boolean): Generator<string> {
  const stack: Open[] = [];
  const ancestors = new Set<object>();
  const quotedKeys = new Map<string, string>();
  let text = "";

  const begin = (original: unknown): void => {
    const value = converted(original);
    if (typeof value !== "object" || value === null) text += scalar(value);
    else if (ancestors.has(original as object)) text += '"[Circular]"';
    else {
      const keys = Array.isArray(value) ? null : Object.keys(value);
      const { length } = keys ?? (value as unknown[]);
      const container = value as Open["container"];
      ancestors.add(original as object);
      stack.push({
        original: original as object,
        container,
        keys,
        length,
        index: 0,
        isEmpty: true,
      });
      text += keys ? "{" : "[";
    }
  };

  begin(root);
  for (let open = stack.at(-1); open; open = stack.at(-1)) {
    const breaksLines = isIndented && stack.length <= MAX_INDENTED_DEPTH;
    if (open.index === open.length) {
      stack.pop();
      ancestors.delete(open.original);
      if (breaksLines && !open.isEmpty) text += `\n${"  ".repeat(stack.length)}`;
      text += open.keys ? "}" : "]";
    } else {
      const key = open.keys?.[open.index];
      const value = open.container[key ?? open.index];
      open.index++;
      if (key !== undefined && isLeftOut(value)) continue;
      if (!open.isEmpty) text += ",";
      open.isEmpty = false;
      if (breaksLines) text += `\n${"  ".repeat(stack.length)}`;
      if (key !== undefined) text += quotedKey(key, quotedKeys) + (breaksLines ? " " : "");
      begin(value);
    }
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = "";
  }
  yield `${text}\n`;
}

function converted(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

function scalar(value: unknown): string {
  if (typeof value === "bigint" || Number.isFinite(value)) return String(value);
  return JSON.stringify(value) ?? "null";
}

function isLeftOut(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

/** A tree has few keys and repeats them; data may have millions, which are not worth keeping. */
function quotedKey(key: string, known: Map<string, string>): string {
  let quoted = known.get(key);
  if (quoted === undefined) {
    quoted = `${JSON.stringify(key)}:`;
    if (known.size < 1000) known.set(key, quoted);
  }
  return quoted;
}
