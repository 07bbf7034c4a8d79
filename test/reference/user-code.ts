import { NoAnswer, type Grammar } from "./grammar.js";

export interface Span {
  start: number;
  end: number;
}

/** What one run of a piece of user code can see. */
export interface Surroundings {
  labels: Record<string, unknown>;
  span: Span;
  state: unknown;
  error(message: string, at?: Span): never;
}

export type RunCode = (code: string, surroundings: Surroundings) => unknown;

/** Runs `%code` and `%setup` for one parse. The code must be plain JavaScript. */
export function startUserCode(grammar: Grammar, input: string, options: object): RunCode {
  let current: Surroundings;
  const scope = {
    input,
    options,
    text: () => input.slice(current.span.start, current.span.end),
    location: () => ({
      start: locate(input, current.span.start),
      end: locate(input, current.span.end),
    }),
    error: (message: string, at?: Span) => current.error(message, at),
    get state() {
      return current.state;
    },
  };
  const evaluate = new Function(
    "$scope",
    `${grammar.code ?? ""};
    with ($scope) {
      ${grammar.setup ?? ""};
      return ($code, $labels) => { with ($labels) return eval($code); };
    }`,
  )(scope) as (code: string, labels: object) => unknown;

  return (code, surroundings) => {
    current = surroundings;
    const body = /\breturn\b/.test(code) ? code : `return (${code});`;
    try {
      return evaluate(`(() => { ${body} })()`, surroundings.labels);
    } catch (thrown) {
      throw thrown instanceof Error ? new NoAnswer(`{ ${code} }: ${thrown.message}`) : thrown;
    }
  };
}

function locate(input: string, offset: number): { offset: number; line: number; column: number } {
  const breaks = [...input.matchAll(/\r\n|\r|\n/g)];
  const lineStarts = [
    input.startsWith("\uFEFF") && offset > 0 ? 1 : 0,
    ...breaks.map((found) => found.index + found[0].length),
  ];
  const passed = lineStarts.filter((start) => start <= offset);
  return { offset, line: passed.length, column: offset - Math.max(...passed) + 1 };
}
