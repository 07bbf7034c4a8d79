export const EXIT = { done: 0, fault: 1, wrongCall: 2 } as const;

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

const BATCH_LENGTH = 1 << 16;

export type Style = keyof typeof STYLES;

/** Ends a command that was called wrongly with one line. */
export class Refusal extends Error {}

export function reportError(message: string, status: number): void {
  process.stderr.write(`${paint("bold", "gen-parser:")} ${paint("red", "error:")} ${message}\n`);
  failWith(status);
}

/** Of several failures, the gravest gives the exit status. */
export function failWith(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? EXIT.done), status);
}

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env["TERM"] !== "dumb";
}

/** Styles text for a stream, if that is a terminal and NO_COLOR is not set. */
export function paint(
  style: Style,
  text: string,
  stream: NodeJS.WriteStream = process.stderr,
): string {
  if (!isTerminal(stream) || process.env["NO_COLOR"]) return text;
  return `\u001B[${STYLES[style]}m${text}\u001B[0m`;
}

/** Waits for a slow reader, so that long output is never held in memory. */
export async function writeAll(stream: NodeJS.WriteStream, texts: Iterable<string>): Promise<void> {
  let batch = "";
  for (const text of texts) {
    batch += text;
    if (batch.length < BATCH_LENGTH) continue;
    if (!stream.write(batch)) await new Promise((resume) => stream.once("drain", resume));
    batch = "";
  }
  stream.write(batch);
}
