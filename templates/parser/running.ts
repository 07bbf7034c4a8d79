// One parse, from its beginning to its value or its failure.

import { HALT, type Failure } from "../base/failure.js";
import { partOf } from "../base/pieces.js";
import { Failing } from "./failing.js";

export const MAX_DEPTH = 1000;

export interface Success {
  value: unknown;
  end: number;
}

export abstract class Running extends partOf("Parser", Failing) {
  /** Unless it `isWhole`, the parse may leave text over that no attempt got into. */
  run(isWhole: boolean): Success | Failure {
    try {
      const value = this.parseStartRule();
      if (isWhole ? !this.atEnd() : this.failure.pos > this.pos) this.fail();
      return this.succeed(value, isWhole ? this.pos : this.end);
    } catch (thrown) {
      const { pos: start, source, options, sawEnd } = this;
      if (thrown === HALT) return { ...this.finalFailure(), sawEnd };
      const message = thrown instanceof Error ? thrown.message : "";
      if (!/call stack size|too much recursion/.test(message)) throw thrown;
      const maxDepth = String(options.maxDepth ?? MAX_DEPTH);
      const reason = `The input is nested too deeply for the stack (maxDepth is ${maxDepth})`;
      const end = Math.min(start + 1, source.length);
      const raised = { reason, start, end, isTooDeep: true };
      return { pos: end, expected: [], raised };
    }
  }

  /** Moves to the first token, past any byte-order mark. */
  begin(): void {
    this.advanceTo(this.codeAt(0) === 0xfeff ? 1 : 0);
  }

  atEnd(): boolean {
    return this.pos === this.source.length || this.miss("end of input");
  }

  succeed(value: unknown, _limit: number): Success {
    return { value, end: this.end };
  }

  finalFailure(): Failure {
    return this.fault ?? this.failure;
  }
}
