// A client that frames messages itself, so that one stray byte on standard output fails a test.

import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { ROOT } from "../cli/support.js";

export const FULL_CLIENT = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    publishDiagnostics: { relatedInformation: true },
  },
  workspace: { semanticTokens: { refreshSupport: true } },
};

export class Client {
  received = [];
  stderr = "";
  documents = new Map();
  waiting = new Set();
  lastId = 0;

  constructor(folder, ...args) {
    this.folder = folder;
    const call = [join(ROOT, "bin/gen-parser.js"), "lsp", ...args, "--stdio"];
    this.child = spawn(process.execPath, call, { cwd: folder });
    this.ended = new Promise((resolve) => this.child.on("close", resolve));
    this.child.stderr.on("data", (text) => (this.stderr += text));
    let bytes = Buffer.alloc(0);
    this.child.stdout.on("data", (more) => {
      bytes = Buffer.concat([bytes, more]);
      for (let end; (end = bytes.indexOf("\r\n\r\n")) >= 0;) {
        const [, length] = /^Content-Length: (\d+)$/.exec(bytes.toString("latin1", 0, end));
        if (bytes.length < end + 4 + Number(length)) break;
        this.receive(JSON.parse(bytes.toString("utf8", end + 4, end + 4 + Number(length))));
        bytes = bytes.subarray(end + 4 + Number(length));
      }
    });
  }

  receive(message) {
    if (message.method && "id" in message) this.send({ id: message.id, result: null });
    this.received.push(message);
    for (const look of this.waiting) look();
  }

  write(body) {
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  send(message) {
    this.write(JSON.stringify({ jsonrpc: "2.0", ...message }));
  }

  /** Takes the first message that passes `test`, whether it has come or is still to come. */
  next(test) {
    return new Promise((resolve) => {
      const look = () => {
        const index = this.received.findIndex(test);
        if (index < 0) return;
        this.waiting.delete(look);
        resolve(this.received.splice(index, 1)[0]);
      };
      this.waiting.add(look);
      look();
    });
  }

  /** Gives the result, or `{ error }`. */
  async request(method, params) {
    const id = ++this.lastId;
    this.send({ id, method, params });
    const { result, error } = await this.next((message) => message.id === id && !message.method);
    return error ? { error } : result;
  }

  async start(capabilities = FULL_CLIENT) {
    const rootUri = pathToFileURL(this.folder).href;
    const result = await this.request("initialize", { processId: null, rootUri, capabilities });
    this.send({ method: "initialized", params: {} });
    return result;
  }

  async stop() {
    await this.request("shutdown");
    this.send({ method: "exit" });
    return this.ended;
  }

  uriOf(name) {
    return name.includes(":") ? name : pathToFileURL(join(this.folder, name)).href;
  }

  open(name, text) {
    const textDocument = { uri: this.uriOf(name), languageId: "any", version: 1, text };
    this.documents.set(name, TextDocument.create(textDocument.uri, "any", 1, text));
    this.send({ method: "textDocument/didOpen", params: { textDocument } });
  }

  close(name) {
    this.send({
      method: "textDocument/didClose",
      params: { textDocument: { uri: this.uriOf(name) } },
    });
  }

  /** Replaces the first `old`, and sends only that change. */
  change(name, old, text) {
    const document = this.documents.get(name);
    const start = this.positionOf(name, `‸${old}`);
    const contentChanges = [{ range: { start, end: this.positionOf(name, `${old}‸`) }, text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    this.send({ method: "textDocument/didChange", params: { textDocument, contentChanges } });
  }

  /** `marked` is a piece of the document with ‸ at the place. */
  positionOf(name, marked) {
    const document = this.documents.get(name);
    const start = document.getText().indexOf(marked.replace("‸", ""));
    if (start < 0) throw new Error(`${name} does not hold ${marked}`);
    return document.positionAt(start + marked.indexOf("‸"));
  }

  ask(method, name, marked, more = {}) {
    const position = marked && this.positionOf(name, marked);
    const textDocument = { uri: this.uriOf(name) };
    return this.request(`textDocument/${method}`, { textDocument, position, ...more });
  }

  /** Those for the document's present version. */
  async diagnostics(name, test = () => true) {
    const { params } = await this.next(
      ({ method, params: own }) =>
        method === "textDocument/publishDiagnostics" &&
        own.uri === this.uriOf(name) &&
        own.version === this.documents.get(name)?.version &&
        test(own.diagnostics),
    );
    return params.diagnostics;
  }

  edited(name, edits) {
    return TextDocument.applyEdits(this.documents.get(name), edits);
  }
}

/** As "0:4-0:7". */
export const shown = ({ start, end }) =>
  `${start.line}:${start.character}-${end.line}:${end.character}`;

export const summary = (diagnostics) =>
  diagnostics.map(({ range, message }) => `${shown(range)} ${message}`);
