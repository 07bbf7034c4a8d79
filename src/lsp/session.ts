// What both servers share: the connection, the order that the protocol puts on its messages, and
// the open documents.

import type { Readable, Writable } from "node:stream";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  ErrorCodes,
  Message,
  StreamMessageReader,
  StreamMessageWriter,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type DocumentSymbol,
  type InitializeParams,
  type Range,
  type ResponseMessage,
  type ServerCapabilities,
  type SymbolInformation,
} from "vscode-languageserver/node";
import type { Span } from "./language/module.js";

export interface Transport {
  input: Readable;
  output: Writable;
  version: string;
  /** Called when the client has gone without saying `exit`. */
  onClose(wasShutDown: boolean): void;
}

export class Session {
  readonly connection: Connection;
  readonly documents = new TextDocuments(TextDocument);
  /** What the client has said of itself. */
  params: InitializeParams = { processId: null, rootUri: null, capabilities: {} };
  private stage: "new" | "running" | "shut down" = "new";
  private readonly writer: StreamMessageWriter;

  constructor({ input, output, version, onClose }: Transport, capabilities: ServerCapabilities) {
    const reader = new StreamMessageReader(input);
    this.writer = new StreamMessageWriter(output);
    this.connection = createConnection(reader, this.writer, {
      messageStrategy: {
        handleMessage: (message, next) => (this.admits(message) ? next(message) : undefined),
      },
    });
    reader.onError((error) => {
      if (error instanceof SyntaxError) this.refuse(null, ErrorCodes.ParseError, error.message);
    });
    // The last messages may still be in the queue when their stream ends.
    input.on("end", () => setTimeout(() => onClose(this.stage === "shut down"), 200));
    this.connection.onInitialize((params) => {
      this.params = params;
      const change = TextDocumentSyncKind.Incremental;
      return {
        capabilities: {
          positionEncoding: "utf-16",
          textDocumentSync: { openClose: true, change, save: true },
          ...capabilities,
        },
        serverInfo: { name: "gen-parser", version },
      };
    });
  }

  get client(): ClientCapabilities {
    return this.params.capabilities;
  }

  listen(): void {
    this.documents.listen(this.connection);
    this.connection.listen();
  }

  /** An outline as a tree, or as a list for a client that knows no trees. */
  outlineFor(uri: string, symbols: DocumentSymbol[]): DocumentSymbol[] | SymbolInformation[] {
    if (this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
    const listed = (own: DocumentSymbol[], containerName?: string): SymbolInformation[] =>
      own.flatMap(({ name, kind, range, children = [] }) => [
        { name, kind, location: { uri, range }, ...(containerName && { containerName }) },
        ...listed(children, name),
      ]);
    return listed(symbols);
  }

  /** The library leaves it to a server to refuse what comes before `initialize` or after `shutdown`. */
  private admits(message: Message): boolean {
    if (Message.isNotification(message))
      return this.stage === "running" || message.method === "exit";
    if (!Message.isRequest(message)) return true;
    const { id, method } = message;
    if (this.stage === (method === "initialize" ? "new" : "running")) {
      this.stage = method === "shutdown" ? "shut down" : "running";
      return true;
    }
    if (this.stage === "new")
      this.refuse(id, ErrorCodes.ServerNotInitialized, "The first request must be initialize");
    else this.refuse(id, ErrorCodes.InvalidRequest, `The server is already ${this.stage}`);
    return false;
  }

  private refuse(id: ResponseMessage["id"], code: number, message: string): void {
    const response: ResponseMessage = { jsonrpc: "2.0", id, error: { code, message } };
    void this.writer.write(response);
  }
}

export function rangeIn(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}
