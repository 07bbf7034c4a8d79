export const EXIT = { done: 0, fault: 1, wrongCall: 2 } as const;

/** Ends a command with one line and a status. */
export class Refusal extends Error {
  readonly status: number;

  constructor(message: string, status: number = EXIT.wrongCall) {
    super(message);
    this.status = status;
  }
}

export function reportError(message: string, status: number): void {
  process.stderr.write(`gen-parser: error: ${message}\n`);
  process.exitCode = status;
}
