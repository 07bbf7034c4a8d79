import type { Transport } from "../lsp/session.js";
import { stopSubprocesses } from "../lsp/subprocess.js";
import { EXIT } from "./terminal.js";

export async function lspCommand(version: string): Promise<void> {
  process.on("exit", stopSubprocesses);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());
  const transport: Transport = {
    input: process.stdin,
    output: process.stdout,
    version,
    onClose: (wasShutDown) => process.exit(wasShutDown ? EXIT.done : EXIT.fault),
  };
  const { serveGrammars } = await import("../lsp/grammar/server.js");
  serveGrammars(transport);
}
