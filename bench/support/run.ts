/** Runs a benchmark, and ends with a plain message if it cannot finish. */
export async function run(benchmark: () => Promise<void>): Promise<void> {
  try {
    await benchmark();
  } catch (error) {
    console.error(`error: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Says what is going on, apart from the Markdown on standard output. */
export function note(text: string): void {
  console.error(text);
}
