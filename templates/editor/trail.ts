// The log that an editor's parser keeps of what it has matched.

/** Text that was consumed. It is a literal, unless the next step says otherwise. */
export const STEP_TEXT = 0;
export const STEP_COMMENT = 1;
export const STEP_TOKEN = 2;
export const STEP_CLASS = 3;
/** Text that leads only to a %error. */
export const STEP_MISTAKE = 4;
export const STEP_NODE = 5;
export const STEP_FIELD = 6;
export const STEP_LIST = 7;
export const STEP_ITEM = 8;
/** A remembered result: it stands for the steps after the one in `start`, up to the one in `end`. */
export const STEP_AGAIN = 9;

/** Gives true to see no more steps. */
export type StepVisitor = (kind: number, name: string, start: number, end: number) => unknown;

/**
 * Each step points to the one before it, so backtracking needs only to forget the latest. They are
 * kept as numbers, since an object for each would take longer than the parse.
 */
export class Trail {
  private numbers: Int32Array;
  private readonly names = [""];

  constructor(expected: number) {
    this.numbers = new Int32Array(4 * expected + 256);
  }

  /** Gives the new step. Step 0 is the beginning. */
  add(kind: number, name: string, start: number, end: number, previous: number): number {
    const step = this.names.push(name) - 1;
    if (4 * step === this.numbers.length) {
      const full = this.numbers;
      this.numbers = new Int32Array(2 * full.length);
      this.numbers.set(full);
    }
    const { numbers } = this;
    numbers[4 * step] = kind;
    numbers[4 * step + 1] = start;
    numbers[4 * step + 2] = end;
    numbers[4 * step + 3] = previous;
    return step;
  }

  /** Goes backwards from `last`, and so meets a node before all that is inside it. */
  retrace(last: number, visit: StepVisitor): void {
    const { numbers, names } = this;
    const pending = [last, 0];
    while (pending.length > 0) {
      let first = pending.pop() ?? 0;
      for (let step = pending.pop() ?? 0; step > first;) {
        const kind = numbers[4 * step] ?? 0;
        const start = numbers[4 * step + 1] ?? 0;
        const end = numbers[4 * step + 2] ?? 0;
        const previous = numbers[4 * step + 3] ?? 0;
        if (kind === STEP_AGAIN) {
          pending.push(previous, first);
          first = start;
        } else if (visit(kind, names[step] ?? "", start, end) === true) return;
        step = kind === STEP_AGAIN ? end : previous;
      }
    }
  }
}
