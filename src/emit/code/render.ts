// Turns statements into code. Prettier does the layout, but only we can choose where braces go.

import { joined, js, print, verbatim, type Code } from "./code.js";
import { withLateDeclarations } from "./late-declarations.js";
import { conditionCode } from "./conditions.js";
import { bodiesOf, exits } from "./statements.js";
import type { If, Loop, Statement, Switch, Target } from "./statements.js";

/** A body goes on the line of its `if` or loop, without braces, if the line stays this short. */
const LINE_WIDTH = 100;

export function render(statements: Statement[]): Code {
  return new Renderer().list(statements);
}

/** The blocks and loops that the code of these statements would give a label. */
export function labelledIn(statements: Statement[]): Target[] {
  const renderer = new Renderer();
  renderer.list(statements);
  return [...renderer.labelled];
}

/** About how many lines the statements take once they are laid out. */
export function lineCountOf(statements: Statement[]): number {
  const lines = print(render(statements)).split("\n");
  // Prettier gives each argument or field of a line that is too long a line of its own.
  const linesFor = (line: string): number =>
    line.length > LINE_WIDTH - 6 ? line.split(/, | \|\| | && | \? | : /).length + 2 : 1;
  return lines.reduce((count, line) => count + linesFor(line), 0);
}

class Renderer {
  readonly labelled = new Set<Target>();
  private readonly labels = new Map<Target, string>();
  private innermostLoop: Target | null = null;
  /** A plain `break` would leave a `switch`, not the loop around it. */
  private isInSwitch = false;
  private indent = 2;

  list(given: Statement[]): Code {
    const statements = withLateDeclarations(given);
    this.indent += 2;
    const lines = statements.map((statement) => this.statement(statement));
    this.indent -= 2;
    return joined(lines, "\n");
  }

  private fitsOnLine(head: Code, [only, ...others]: Statement[], body: Code): boolean {
    if (only === undefined || others.length > 0) return false;
    if (only.kind === "declare" || bodiesOf(only).length > 0) return false;
    if (only.kind === "stop" && only.isStatements) return false;
    const line = print(js`${head} ${body}`);
    return this.indent + line.length <= LINE_WIDTH && !line.includes("\n");
  }

  private statement(statement: Statement): Code {
    switch (statement.kind) {
      case "declare": {
        const { keyword, name, type, value } = statement;
        const head = verbatim(`${keyword} ${name}${type ? `: ${type}` : ""}`);
        return value === null ? js`${head};` : js`${head} = ${value};`;
      }
      case "do":
      case "stop":
        return js`${statement.code};`;
      case "assign":
        return js`${statement.name} = ${statement.value};`;
      case "push":
        return js`${statement.name}.push(${statement.value});`;
      case "increase":
        return statement.by === 1
          ? js`${statement.name}++;`
          : js`${statement.name} += ${statement.by};`;
      case "return":
        return statement.value === null ? js`return;` : js`return ${statement.value};`;
      case "if":
        return this.ifChain(statement);
      case "switch":
        return this.cases(statement);
      case "loop":
        return this.labelling(statement.target, () => this.loop(statement));
      case "block":
        return this.labelling(statement.target, () => js`{\n${this.list(statement.body)}\n}`);
      default: {
        const { kind, target } = statement;
        const isPlain = target === this.innermostLoop && (kind === "continue" || !this.isInSwitch);
        if (!isPlain) this.labelled.add(target);
        return verbatim(isPlain ? `${kind};` : `${kind} ${this.labels.get(target)};`);
      }
    }
  }

  private ifChain(first: If): Code {
    const branches: { head: Code; body: Statement[] }[] = [];
    let rest: Statement[] = [first];
    for (let [next] = rest; next?.kind === "if" && rest.length === 1; [next] = rest) {
      const head = js`if (${conditionCode(next.test)})`;
      branches.push({ head: next === first ? head : js`else ${head}`, body: next.body });
      rest = next.otherwise;
    }
    if (rest.length > 0) branches.push({ head: js`else`, body: rest });
    const written = branches.map(({ head, body }) => ({ head, body, code: this.list(body) }));
    const isBare = written.every(({ head, body, code }) => this.fitsOnLine(head, body, code));
    return joined(
      written.map(({ head, code }) => (isBare ? js`${head} ${code}` : js`${head} {\n${code}\n}`)),
      isBare ? "\n" : " ",
    );
  }

  private cases({ subject, cases }: Switch): Code {
    const { isInSwitch } = this;
    this.isInSwitch = true;
    this.indent += 2;
    const written = cases.map(({ values, body }, index) => {
      const labels = values.length > 0 ? values.map((value) => js`case ${value}:`) : [js`default:`];
      const isClosed = exits(body) || index === cases.length - 1;
      const code = isClosed ? this.list(body) : joined([this.list(body), js`break;`], "\n");
      const isScoped = body.some(({ kind }) => kind === "declare");
      return js`${joined(labels, "\n")}${isScoped ? js` {\n${code}\n}` : js`\n${code}`}`;
    });
    this.indent -= 2;
    this.isInSwitch = isInSwitch;
    return js`switch (${subject}) {\n${joined(written, "\n")}\n}`;
  }

  private loop({ target, test, testsLast, header, body }: Loop): Code {
    const { innermostLoop, isInSwitch } = this;
    [this.innermostLoop, this.isInSwitch] = [target, false];
    const code = this.list(body);
    [this.innermostLoop, this.isInSwitch] = [innermostLoop, isInSwitch];
    const head = test ? js`while (${conditionCode(test)})` : js`for (${header ?? ";;"})`;
    if (body.length === 0) return js`${head};`;
    const inner = this.fitsOnLine(testsLast ? js`do` : head, body, code) ? code : js`{\n${code}\n}`;
    return testsLast ? js`do ${inner}\n${head};` : js`${head} ${inner}`;
  }

  private labelling(target: Target, write: () => Code): Code {
    let label = target.name;
    while ([...this.labels.values()].includes(label))
      label = `inner${label.charAt(0).toUpperCase()}${label.slice(1)}`;
    this.labels.set(target, label);
    const code = write();
    this.labels.delete(target);
    return this.labelled.has(target) ? js`${verbatim(label)}: ${code}` : code;
  }
}
