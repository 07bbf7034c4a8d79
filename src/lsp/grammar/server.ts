// The language server for grammar files.

import {
  CodeActionKind,
  DidChangeWatchedFilesNotification,
  type CodeAction,
  type Diagnostic,
  type Hover,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { piecesOf } from "../../grammar/outline.js";
import { Session, type Transport } from "../session.js";
import { Checking, type OutputOf } from "./checking.js";
import { completionAt } from "./completion.js";
import { touches } from "./contents.js";
import { hoverOf } from "./hover.js";
import { MEANINGS } from "./meanings.js";
import { cursorAt, definitionAt, outlineOf, rename, type Cursor } from "./navigation.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  completionProvider: { triggerCharacters: ["%"] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

export function serveGrammars(transport: Transport, outputOf: OutputOf): void {
  const session = new Session(transport, CAPABILITIES);
  const workspace = new Workspace(session);
  const checking = new Checking(session, workspace, outputOf);
  followChanges(session, workspace, checking);
  answerNavigation(session, workspace);
  const { connection } = session;
  connection.onCompletion((params) => completionAt(workspace, cursorAt(workspace, params)));
  connection.onHover((params) => hoverAt(cursorAt(workspace, params)));
  connection.onCodeAction(({ textDocument, context }) =>
    context.diagnostics.flatMap((diagnostic) => respellingOf(textDocument.uri, diagnostic)),
  );
  session.listen();

  async function hoverAt({ contents, offset, mention }: Cursor): Promise<Hover | null> {
    if (!mention) {
      const entry = contents.entries.find(({ at }) => touches(at, offset));
      const word = entry && piecesOf(entry.at).find(({ at }) => touches(at, offset));
      const value = word?.text.startsWith("%") && MEANINGS.get(word.text);
      return value ? { contents: { kind: "plaintext", value } } : null;
    }
    const { name, owner } = mention;
    const { path } = contents.file;
    const entry = workspace
      .visibleFrom(path)
      .flatMap(({ entries }) => entries)
      .find((own) => own.name?.text === name.text);
    if (owner || !entry) return null;
    const isMarkdown = session.client.textDocument?.hover?.contentFormat?.includes("markdown");
    return {
      contents: hoverOf(entry, await checking.explain(path, name.text), isMarkdown ?? false),
      range: workspace.locationOf(name.at).range,
    };
  }
}

function followChanges(session: Session, workspace: Workspace, checking: Checking): void {
  const { connection, documents } = session;
  const onDiskChange = (): void => {
    workspace.refresh();
    checking.scheduleAll();
  };
  documents.onDidOpen(() => workspace.refresh());
  documents.onDidChangeContent(checking.schedule);
  documents.onDidClose(checking.schedule);
  documents.onDidSave(onDiskChange);
  connection.onDidChangeWatchedFiles(onDiskChange);
  connection.onInitialized(() => {
    if (!session.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: "**/*.{peg,ts,mts,cts}" }];
    // A client that refuses still has its grammars checked on each change and save.
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => {});
  });
}

function answerNavigation(session: Session, workspace: Workspace): void {
  const { connection } = session;
  connection.onDefinition((params) => definitionAt(workspace, cursorAt(workspace, params)));
  connection.onReferences((params) => {
    workspace.refresh();
    const { mention } = cursorAt(workspace, params);
    return (mention ? workspace.mentionsLike(mention) : [])
      .filter(({ isDefinition }) => !isDefinition || params.context.includeDeclaration)
      .map(({ name }) => workspace.locationOf(name.at));
  });
  connection.onDocumentHighlight((params) => {
    const { mention, contents } = cursorAt(workspace, params);
    return (mention ? workspace.mentionsLike(mention) : [])
      .filter(({ name }) => name.at.file === contents.file)
      .map(({ name }) => ({ range: workspace.locationOf(name.at).range }));
  });
  connection.onPrepareRename((params) => {
    const { mention } = cursorAt(workspace, params);
    return mention ? workspace.locationOf(mention.name.at).range : null;
  });
  connection.onRenameRequest((params) => {
    workspace.refresh();
    const { mention } = cursorAt(workspace, params);
    return mention ? rename(workspace, mention, params.newName) : null;
  });
  connection.onDocumentSymbol(({ textDocument: { uri } }) =>
    session.outlineFor(uri, outlineOf(workspace, workspace.contentsAt(workspace.pathOf(uri)))),
  );
}

/** The one kind of advice that is an edit: the name that was probably meant. */
function respellingOf(uri: string, diagnostic: Diagnostic): CodeAction[] {
  const { message, range } = diagnostic;
  const advice = /^There is no rule called .*\nfix: did you mean "(\w+)"\?$/;
  const newText = typeof message === "string" ? advice.exec(message)?.[1] : undefined;
  if (newText === undefined) return [];
  const edit = { changes: { [uri]: [{ range, newText }] } };
  const title = `Change to "${newText}"`;
  return [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit }];
}
