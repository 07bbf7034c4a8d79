// The language server for the language that a grammar describes.

import { basename } from "node:path";
import {
  CodeActionKind,
  MessageType,
  ShowMessageNotification,
  type Diagnostic,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import { afterPause } from "../pause.js";
import { Session, type Transport } from "../session.js";
import { CallFailure } from "../subprocess.js";
import { troubleOf } from "./answers.js";
import { COLOURS } from "./colours.js";
import { Language } from "./language.js";
import type { Settings, Text } from "./runner.js";

const PAUSE_MILLISECONDS = 50;

const CAPABILITIES: ServerCapabilities = {
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: {},
  semanticTokensProvider: { legend: { tokenTypes: [...COLOURS], tokenModifiers: [] }, full: true },
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

export function serveLanguage(transport: Transport, settings: Settings): void {
  const session = new Session(transport, CAPABILITIES);
  const { connection, documents } = session;
  const language = new Language(settings);
  const unchecked = new Set<string>();
  /** For each document, a text on which the grammar's code did not return, and what it did. */
  const stuck = new Map<string, { text: string; failure: CallFailure }>();
  const schedule = afterPause(checkDocuments, PAUSE_MILLISECONDS);
  let lastAnswer: Promise<unknown> = Promise.resolve();

  documents.onDidChangeContent(({ document }) => {
    unchecked.add(document.uri);
    schedule();
  });
  documents.onDidClose(({ document: { uri } }) => {
    stuck.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onInitialized(() => void language.follow({ onLoad, onFault }));

  connection.onCodeAction(({ textDocument, range, context: { only } }) =>
    only?.every((kind) => kind !== CodeActionKind.QuickFix && kind !== CodeActionKind.Empty)
      ? []
      : about(textDocument, (text) => language.ask("quickFixes", text, range)),
  );
  connection.onCompletion(({ textDocument, position }) =>
    about(textDocument, (text) => language.ask("completion", text, position)),
  );
  connection.languages.semanticTokens.on(({ textDocument }) =>
    about(textDocument, (text) => language.ask("semanticTokens", text)),
  );
  connection.onFoldingRanges(({ textDocument }) =>
    about(textDocument, (text) => language.ask("folds", text)),
  );
  connection.onSelectionRanges(({ textDocument, positions }) =>
    about(textDocument, (text) => language.ask("selections", text, positions)),
  );
  connection.onDocumentSymbol(async ({ textDocument }) => {
    const symbols = await about(textDocument, (text) => language.ask("outline", text));
    return symbols && session.outlineFor(textDocument.uri, symbols);
  });
  connection.onDocumentFormatting(({ textDocument, options: { insertSpaces, tabSize } }) =>
    about(textDocument, (text) => language.ask("formatting", text, insertSpaces ? tabSize : "\t")),
  );
  session.listen();

  /** Gives null where there is no answer. A diagnostic then says why. */
  function about<T>(
    { uri }: TextDocumentIdentifier,
    ask: (text: Text) => Promise<T | null>,
  ): Promise<T | null> {
    const text = documents.get(uri)?.getText();
    // Questions take turns, so that only the first about a text waits for an endless loop.
    const answer = lastAnswer.then(async () => {
      if (text === undefined || stuck.get(uri)?.text === text) return null;
      try {
        return await ask({ uri, text });
      } catch (failure) {
        if (!(failure instanceof CallFailure)) throw failure;
        stuck.set(uri, { text, failure });
        unchecked.add(uri);
        schedule();
        return null;
      }
    });
    lastAnswer = answer.catch(() => {});
    return answer;
  }

  async function checkDocuments(): Promise<void> {
    for (const uri of unchecked) {
      unchecked.delete(uri);
      const version = documents.get(uri)?.version;
      const found = await about({ uri }, (text) => language.ask("diagnostics", text));
      if (version === undefined || documents.get(uri)?.version !== version) continue;
      unchecked.delete(uri);
      void connection.sendDiagnostics({ uri, version, diagnostics: found ?? whyUnchecked(uri) });
    }
  }

  function whyUnchecked(uri: string): Diagnostic[] {
    const { failure } = stuck.get(uri) ?? {};
    return failure ? [troubleOf(`The parser ${failure.message}`)] : [];
  }

  function onLoad(): void {
    stuck.clear();
    for (const uri of documents.keys()) unchecked.add(uri);
    schedule();
    const { workspace } = session.client;
    // A client that fails at this keeps its old colours until the next edit.
    if (workspace?.semanticTokens?.refreshSupport)
      connection.languages.semanticTokens.refresh().catch(() => {});
  }

  function onFault(fault: string, hasOlder: boolean): void {
    const name = basename(settings.grammarPath);
    const state = hasOlder ? "its last sound version stays in use" : "waiting for a change";
    const message = `${name} cannot be used; ${state}. ${fault.split("\n", 1)[0]}`;
    const type = MessageType.Warning;
    void connection.sendNotification(ShowMessageNotification.type, { type, message });
    connection.console.warn(fault);
  }
}
