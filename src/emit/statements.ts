// The small tree of statements that rules are emitted as, and its text. Prettier does the layout.

export type Condition =
  { kind: "test"; code: string; opposite: string } | { kind: "and" | "or"; parts: Condition[] };

/** Identifies a loop or block; `name` shows only if a jump cannot do without it. */
export interface Target {
  name: string;
}

export interface Declaration {
  kind: "declare";
  keyword: "const" | "let";
  name: string;
  type: string | null;
  value: string | null;
  /** It has no effect, so it goes if nothing reads it. */
  isOptional: boolean;
  /** A variable that only the next statement assigns. */
  isSetOnce?: boolean;
  /** User code reads it, and must see its exact type. */
  keepsType?: boolean;
}

export interface If {
  kind: "if";
  test: Condition;
  body: Statement[];
  otherwise: Statement[];
}

export interface Loop {
  kind: "loop";
  target: Target;
  test: Condition | null;
  testsLast: boolean;
  /** What stands between the parentheses of a counting `for`. */
  header: string | null;
  body: Statement[];
}

export type Statement =
  | Declaration
  | If
  | Loop
  | { kind: "do"; code: string }
  | { kind: "assign"; name: string; value: string }
  | { kind: "return"; value: string | null }
  /** Code that never comes to its end, such as a call that throws. */
  | { kind: "stop"; code: string }
  | { kind: "block"; target: Target; body: Statement[] }
  | { kind: "break" | "continue"; target: Target };

export const ALWAYS: Condition = { kind: "and", parts: [] };

/** `code` must bind at least as tightly as `!`. */
export function truthy(code: string): Condition {
  return { kind: "test", code, opposite: `!${code}` };
}

const OPPOSITES = {
  "===": "!==",
  "!==": "===",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
} as const;

export function compare(
  left: string,
  operator: keyof typeof OPPOSITES,
  right: string | number,
): Condition {
  return {
    kind: "test",
    code: `${left} ${operator} ${right}`,
    opposite: `${left} ${OPPOSITES[operator]} ${right}`,
  };
}

export function not(condition: Condition): Condition {
  if (condition.kind === "test")
    return { kind: "test", code: condition.opposite, opposite: condition.code };
  return { kind: condition.kind === "and" ? "or" : "and", parts: condition.parts.map(not) };
}

export function all(...parts: Condition[]): Condition {
  return combine("and", parts);
}

export function any(...parts: Condition[]): Condition {
  return combine("or", parts);
}

function combine(kind: "and" | "or", conditions: Condition[]): Condition {
  const parts = conditions.flatMap((part) => (part.kind === kind ? part.parts : [part]));
  return parts.length === 1 ? (parts[0] as Condition) : { kind, parts };
}

export function conditionText(condition: Condition, isNested = false): string {
  if (condition.kind === "test") return condition.code;
  if (condition.parts.length === 0) return String(condition.kind === "and");
  const text = condition.parts
    .map((part) => conditionText(part, true))
    .join(condition.kind === "and" ? " && " : " || ");
  return isNested ? `(${text})` : text;
}

export function run(code: string): Statement {
  return { kind: "do", code };
}

export function assign(name: string, value: string): Statement {
  return { kind: "assign", name, value };
}

export function returns(value: string | null): Statement {
  return { kind: "return", value };
}

export function constant(name: string, value: string, type: string | null = null): Declaration {
  return { kind: "declare", keyword: "const", name, type, value, isOptional: false };
}

export function variable(
  name: string,
  value: string | null,
  type: string | null = null,
): Declaration {
  return { kind: "declare", keyword: "let", name, type, value, isOptional: false };
}

export function ifNeeded(name: string, value: string): Declaration {
  return { ...constant(name, value), isOptional: true };
}

export function when(test: Condition, body: Statement[], otherwise: Statement[] = []): Statement {
  return { kind: "if", test, body, otherwise };
}

export function unless(test: Condition, body: Statement[]): Statement {
  return when(not(test), body);
}

export function leave(target: Target): Statement {
  return { kind: "break", target };
}

export function block(name: string, write: (target: Target) => Statement[]): Statement {
  const target = { name };
  return { kind: "block", target, body: write(target) };
}

export function loop(write: (target: Target) => Statement[], header: string | null = null): Loop {
  const target = { name: "repetition" };
  return { kind: "loop", target, test: null, testsLast: false, header, body: write(target) };
}

export function whileLoop(test: Condition, body: Statement[], testsLast = false): Loop {
  return { ...loop(() => body), test, testsLast };
}

export function bodiesOf(statement: Statement): Statement[][] {
  if (statement.kind === "if") return [statement.body, statement.otherwise];
  return "body" in statement ? [statement.body] : [];
}

export function jumpsTo(
  target: Target,
  statements: Statement[],
  kind?: "break" | "continue",
): boolean {
  return statements.some((statement) =>
    statement.kind === "break" || statement.kind === "continue"
      ? statement.target === target && (kind ?? statement.kind) === statement.kind
      : bodiesOf(statement).some((body) => jumpsTo(target, body, kind)),
  );
}

export function render(statements: Statement[]): string {
  return new Renderer().list(statements);
}

/** The blocks and loops that the text of these statements would give a label. */
export function labelledIn(statements: Statement[]): Target[] {
  const renderer = new Renderer();
  renderer.list(statements);
  return [...renderer.labelled];
}

/** A body goes on the line of its `if` or loop, without braces, if the line stays this short. */
const LINE_WIDTH = 100;

class Renderer {
  readonly labelled = new Set<Target>();
  private readonly labels = new Map<Target, string>();
  private innermostLoop: Target | null = null;
  private indent = 2;

  list(statements: Statement[]): string {
    this.indent += 2;
    const text = statements.map((statement) => this.statement(statement)).join("\n");
    this.indent -= 2;
    return text;
  }

  private fitsOnLine(head: string, [only, ...others]: Statement[], text: string): boolean {
    const isSimple =
      only !== undefined &&
      others.length === 0 &&
      only.kind !== "declare" &&
      bodiesOf(only).length === 0;
    const line = `${head} ${text}`;
    return isSimple && this.indent + line.length <= LINE_WIDTH && !line.includes("\n");
  }

  private statement(statement: Statement): string {
    switch (statement.kind) {
      case "declare": {
        const { keyword, name, type, value } = statement;
        return `${keyword} ${name}${type ? `: ${type}` : ""}${value === null ? "" : ` = ${value}`};`;
      }
      case "do":
      case "stop":
        return /[;}]\s*$/.test(statement.code) ? statement.code : `${statement.code};`;
      case "assign":
        return `${statement.name} = ${statement.value};`;
      case "return":
        return statement.value === null ? "return;" : `return ${statement.value};`;
      case "if":
        return this.ifChain(statement);
      case "loop":
        return this.labelling(statement.target, () => this.loop(statement));
      case "block":
        return this.labelling(statement.target, () => `{\n${this.list(statement.body)}\n}`);
      default:
        if (statement.target === this.innermostLoop) return `${statement.kind};`;
        this.labelled.add(statement.target);
        return `${statement.kind} ${this.labels.get(statement.target)};`;
    }
  }

  private ifChain(first: If): string {
    const branches: { head: string; body: Statement[] }[] = [];
    let rest: Statement[] = [first];
    for (let [next] = rest; next?.kind === "if" && rest.length === 1; [next] = rest) {
      branches.push({ head: `if (${conditionText(next.test)})`, body: next.body });
      rest = next.otherwise;
    }
    if (rest.length > 0) branches.push({ head: "", body: rest });
    const texts = branches.map(({ head, body }) => ({ head, body, text: this.list(body) }));
    const isBare = texts.every(({ head, body, text }, index) =>
      this.fitsOnLine(index > 0 ? `else ${head}` : head, body, text),
    );
    return texts
      .map(({ head, text }) => `${head} ${isBare ? text : `{\n${text}\n}`}`)
      .join(" else ");
  }

  private loop({ target, test, testsLast, header, body }: Loop): string {
    const outer = this.innermostLoop;
    this.innermostLoop = target;
    const text = this.list(body);
    this.innermostLoop = outer;
    const head = test ? `while (${conditionText(test)})` : `for (${header ?? ";;"})`;
    const inner = this.fitsOnLine(testsLast ? "do" : head, body, text) ? text : `{\n${text}\n}`;
    return testsLast ? `do ${inner} ${head};` : `${head} ${inner}`;
  }

  private labelling(target: Target, write: () => string): string {
    let label = target.name;
    while ([...this.labels.values()].includes(label))
      label = `inner${label.charAt(0).toUpperCase()}${label.slice(1)}`;
    this.labels.set(target, label);
    const text = write();
    this.labels.delete(target);
    return this.labelled.has(target) ? `${label}: ${text}` : text;
  }
}
