// Starts gen-parser's language servers: one for grammar files, and one for each language that the
// settings name.

import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { commands, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient, type DocumentSelector } from "vscode-languageclient/node";

const LANGUAGE = "gen-parser";
const LAUNCHER = join("bin", "gen-parser.js");
const IN_PACKAGES = join("node_modules", "gen-parser", LAUNCHER);

interface Language {
  grammar: string;
  files: string;
}

/** Null stands for a server that could not be found, so that this is said once. */
const clients = new Map<string, LanguageClient | null>();

export function activate({ subscriptions }: ExtensionContext): void {
  const restart = (): Promise<void> => deactivate().then(startMissing);
  subscriptions.push(
    commands.registerCommand("genParser.restart", restart),
    workspace.onDidOpenTextDocument(startMissing),
    workspace.onDidGrantWorkspaceTrust(startMissing),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("genParser") && restart(),
    ),
  );
  startMissing();
}

export async function deactivate(): Promise<void> {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map((client) => client?.dispose()));
}

function startMissing(): void {
  if (!workspace.isTrusted) return;
  const folders = workspace.workspaceFolders ?? [];
  const open = workspace.textDocuments.find(({ languageId }) => languageId === LANGUAGE);
  if (open) {
    const home = open.uri.scheme === "file" ? dirname(open.uri.fsPath) : folders[0]?.uri.fsPath;
    const selector = ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE }));
    start(null, home ?? process.cwd(), selector);
  }
  for (const { uri } of folders) {
    const languages = workspace.getConfiguration("genParser", uri).get<Language[]>("languages", []);
    for (const { grammar, files } of languages) {
      const path = resolve(uri.fsPath, grammar);
      const pattern = { baseUri: uri.toString(), pattern: files };
      start(path, dirname(path), [{ scheme: "file", pattern }]);
    }
  }
}

function start(grammar: string | null, folder: string, documentSelector: DocumentSelector): void {
  const key = JSON.stringify([grammar, documentSelector]);
  if (clients.has(key)) return;
  const launcher = findLauncher(folder);
  if (launcher === undefined) {
    clients.set(key, null);
    void window.showWarningMessage(
      "gen-parser was not found. Install it in this project or set genParser.path, then run " +
        '"gen-parser: Restart Language Servers".',
    );
    return;
  }
  // The editor's own Node runs it, so none needs to be on PATH.
  const server = {
    command: process.execPath,
    args: [launcher, "lsp", ...(grammar === null ? [] : [grammar]), "--stdio"],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
  const name = grammar === null ? "gen-parser" : `gen-parser: ${workspace.asRelativePath(grammar)}`;
  const client = new LanguageClient("genParser", name, server, { documentSelector });
  clients.set(key, client);
  // The client shows its own failure.
  client.start().catch(() => {});
}

/** The project's own copy comes first, so that the editor and the build agree. */
function findLauncher(folder: string): string | undefined {
  const setting = workspace.getConfiguration("genParser").get<string>("path", "");
  const base = workspace.workspaceFolders?.[0]?.uri.fsPath ?? folder;
  if (setting !== "") return [resolve(base, setting, LAUNCHER)].find(existsSync);
  const onPath = (process.env["PATH"] ?? "").split(delimiter);
  // On Windows, npm puts a script beside the packages; elsewhere, a link to the launcher.
  const candidates = [
    ...[...withParents(folder), ...onPath].map((own) => join(own, IN_PACKAGES)),
    ...onPath.map((own) => join(own, "gen-parser")),
  ];
  return candidates
    .filter(existsSync)
    .map((path) => realpathSync(path))
    .find((path) => path.endsWith(LAUNCHER));
}

function withParents(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];
}
