// Keeps the diagnostics of the open grammars up to date.

import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver/node";
import type { Explanation } from "../../tools/explain.js";
import { afterPause } from "../pause.js";
import type { Session } from "../session.js";
import { CallFailure, Subprocess } from "../subprocess.js";
import type { Checker } from "./checker.js";
import type { Workspace } from "./workspace.js";

const PAUSE_MILLISECONDS = 120;
const MAX_SECONDS = 60;

/** The diagnostics of one grammar, and the text of its files when they were found. */
interface Checked {
  texts: string;
  found: { path: string; diagnostic: Diagnostic }[];
}

/** Where a grammar's module stands, which decides its code's imports and compiler settings. */
export type OutputOf = (grammarPath: string) => string;

export class Checking {
  /** Checks the grammars whose text has changed. */
  readonly schedule = afterPause(() => this.checkAll(), PAUSE_MILLISECONDS);
  private readonly session: Session;
  private readonly workspace: Workspace;
  private readonly outputOf: OutputOf;
  private readonly checker = new Subprocess<Checker>(new URL("./checker.js", import.meta.url));
  private readonly checked = new Map<string, Promise<Checked>>();
  /** What was last sent for each address. */
  private readonly published = new Map<string, string>();

  constructor(session: Session, workspace: Workspace, outputOf: OutputOf) {
    this.outputOf = outputOf;
    this.session = session;
    this.workspace = workspace;
  }

  /** For a change that no grammar's text shows, as in a module that its code imports. */
  scheduleAll(): void {
    this.checked.clear();
    this.schedule();
  }

  async explain(path: string, name: string): Promise<Explanation[]> {
    const [root = path] = this.workspace.rootsOf(path);
    await this.upToDate(root);
    return this.checker.call(MAX_SECONDS, "explain", root, name).catch(() => []);
  }

  private async checkAll(): Promise<void> {
    const { workspace, session } = this;
    const versions = (): string =>
      session.documents
        .all()
        .map(({ version }) => version)
        .join();
    const before = versions();
    const open = [...workspace.openTexts().keys()];
    const roots = [...new Set(open.flatMap((path) => workspace.rootsOf(path)))];
    const results = await Promise.all(roots.map((root) => this.upToDate(root)));
    for (const root of this.checked.keys()) if (!roots.includes(root)) this.checked.delete(root);
    this.checker.call(MAX_SECONDS, "keepOnly", roots).catch(() => {});
    // Places in older text would underline the wrong words, and another check is on its way.
    if (versions() !== before) return;

    const uris = [...this.published.keys(), ...session.documents.keys()];
    const byUri = new Map(uris.map((uri) => [uri, new Map<string, Diagnostic>()]));
    for (const { path, diagnostic } of results.flatMap(({ found }) => found)) {
      const uri = workspace.uriOf(path);
      // Two grammars that import one file both find its faults.
      byUri.set(uri, (byUri.get(uri) ?? new Map()).set(JSON.stringify(diagnostic), diagnostic));
    }
    for (const [uri, diagnostics] of byUri) this.publish(uri, [...diagnostics.values()]);
  }

  private publish(uri: string, diagnostics: Diagnostic[]): void {
    const version = this.session.documents.get(uri)?.version;
    const params = { uri, diagnostics, ...(version !== undefined && { version }) };
    const sent = JSON.stringify(params);
    if (this.published.get(uri) !== sent) void this.session.connection.sendDiagnostics(params);
    if (version === undefined && diagnostics.length === 0) this.published.delete(uri);
    else this.published.set(uri, sent);
  }

  private upToDate(root: string): Promise<Checked> {
    const { workspace } = this;
    const open = workspace.openTexts();
    const texts = JSON.stringify(
      workspace.withImports(root).map((path) => workspace.contentsAt(path).file),
    );
    const result = Promise.resolve(this.checked.get(root)).then(async (last) =>
      last?.texts === texts ? last : { texts, found: await this.check(root, open) },
    );
    this.checked.set(root, result);
    return result;
  }

  private async check(root: string, open: Map<string, string>): Promise<Checked["found"]> {
    const { file } = this.workspace.contentsAt(root);
    const checking = this.checker.call(MAX_SECONDS, "check", root, this.outputOf(root), open);
    const found = await checking.catch((failure) => {
      if (!(failure instanceof CallFailure)) throw failure;
      const message = `Checking this grammar ${failure.message}`;
      return [{ severity: "error", message, fix: null, at: { file, start: 0, end: 0 } }];
    });
    return found.map(({ severity, message, fix, at }) => ({
      path: at.file.path,
      diagnostic: {
        range: this.workspace.locationOf(at).range,
        severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        source: "gen-parser",
        message: fix === null ? message : `${message}\nfix: ${fix}`,
      },
    }));
  }
}
