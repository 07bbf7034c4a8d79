// The grammar files of a project, open or on disk, and which of them belong together.

import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Location, Position } from "vscode-languageserver/node";
import { reachable } from "../../analysis/terms/graph.js";
import { readTextFile, UnreadableFile } from "../../grammar/files.js";
import { sourceFile, type Place, type SourceFile } from "../../grammar/source.js";
import { rangeIn, type Session } from "../session.js";
import { contentsOf, mentionsIn, type Contents, type Mention } from "./contents.js";

/** Someone may have opened their whole home folder. */
const MAX_FOLDERS = 5000;

export class Workspace {
  private readonly session: Session;
  private readonly known = new Map<string, { text: string; contents: Contents }>();
  private readonly lines = new WeakMap<SourceFile, TextDocument>();
  private onDisk: string[] | undefined;

  constructor(session: Session) {
    this.session = session;
  }

  /** A buffer that has never been saved is given a name in the current folder. */
  pathOf(uri: string): string {
    try {
      return fileURLToPath(uri);
    } catch {
      return resolve(uri.replace(/[^\w.-]+/g, "-"));
    }
  }

  /** An open file keeps the client's own spelling of its address. */
  uriOf(path: string): string {
    return this.documentAt(path)?.uri ?? pathToFileURL(path).href;
  }

  documentAt(path: string): TextDocument | undefined {
    return this.session.documents.all().find(({ uri }) => this.pathOf(uri) === path);
  }

  /** By path. A byte-order mark becomes a space, so that it still takes the client's column. */
  openTexts(): Map<string, string> {
    const textOf = (document: TextDocument): string => document.getText().replace(/^\uFEFF/, " ");
    return new Map(this.session.documents.all().map((own) => [this.pathOf(own.uri), textOf(own)]));
  }

  /** Forgets which files there are on disk. */
  refresh(): void {
    this.onDisk = undefined;
  }

  allPaths(): string[] {
    const open = [...this.openTexts().keys()];
    const { workspaceFolders, rootUri } = this.session.params;
    const roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.onDisk ??= [
      ...roots.flatMap((uri) => grammarsIn(this.pathOf(uri), MAX_FOLDERS)),
      ...[...new Set(open.map(dirname))].flatMap((folder) => grammarsIn(folder, 1)),
    ];
    return [...new Set([...open, ...this.onDisk])];
  }

  /** A file that cannot be read is empty. */
  contentsAt(path: string): Contents {
    const text = this.textAt(path);
    let known = this.known.get(path);
    if (known?.text !== text) {
      known = { text, contents: contentsOf(sourceFile(path, text)) };
      this.known.set(path, known);
    }
    return known.contents;
  }

  /** The file and all that it imports. */
  withImports(path: string): string[] {
    const importsOf = (own: string): string[] =>
      this.contentsAt(own).imports.map((imported) => resolve(dirname(own), imported.path));
    return [...reachable([path], importsOf)];
  }

  /**
   * The grammars of which a file is a part. One that others import is a library, which may use
   * their rules and their %skip; it is a grammar of its own only if it has %start or is the base of a dialect.
   */
  rootsOf(path: string): string[] {
    const importers = this.allPaths()
      .filter((other) => other !== path && this.textAt(other).includes("%import"))
      .map((other) => ({ other, parts: this.withImports(other) }))
      .filter(({ parts }) => parts.includes(path));
    const roots = importers
      .map(({ other }) => other)
      .filter((own) => !importers.some(({ other, parts }) => other !== own && parts.includes(own)));
    const isBase = importers.some(({ other }) => this.isDialectOf(other, path));
    const standsAlone = roots.length === 0 || isBase || this.contentsAt(path).hasStart;
    return standsAlone ? [path, ...roots] : roots;
  }

  /** The files whose rules a file can use, itself and its own imports first. */
  visibleFrom(path: string): Contents[] {
    const paths = [path, ...this.rootsOf(path)].flatMap((root) => this.withImports(root));
    return [...new Set(paths)].map((own) => this.contentsAt(own));
  }

  /** Every mention of the same rule or parameter, in all the grammars that share it. */
  mentionsLike({ name, owner }: Mention): Mention[] {
    const ownIn = (contents: Contents): Mention[] =>
      mentionsIn(contents).filter(
        (other) => other.name.text === name.text && other.owner === owner,
      );
    const sharing = (path: string): string[] =>
      this.visibleFrom(path).flatMap((other) => (ownIn(other).length > 0 ? other.file.path : []));
    return [...reachable([name.at.file.path], sharing)].flatMap((path) =>
      ownIn(this.contentsAt(path)),
    );
  }

  offsetIn(file: SourceFile, position: Position): number {
    return this.linesOf(file).offsetAt(position);
  }

  locationOf(at: Place): Location {
    return { uri: this.uriOf(at.file.path), range: rangeIn(this.linesOf(at.file), at) };
  }

  private isDialectOf(path: string, base: string): boolean {
    const { isDialect, imports } = this.contentsAt(path);
    return isDialect && imports.some((own) => resolve(dirname(path), own.path) === base);
  }

  /** A source file's line ends are all "\n", so its offsets are not those of the open document. */
  private linesOf(file: SourceFile): TextDocument {
    const lines = this.lines.get(file) ?? TextDocument.create("", "", 0, file.text);
    this.lines.set(file, lines);
    return lines;
  }

  private textAt(path: string): string {
    try {
      return this.openTexts().get(path) ?? readTextFile(path);
    } catch (error) {
      if (error instanceof UnreadableFile) return "";
      throw error;
    }
  }
}

/** The nearest first, without those of installed packages and hidden folders. */
function grammarsIn(root: string, maxFolders: number): string[] {
  const found: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const { name, isFolder } of namesIn(folder)) {
      if (name.startsWith(".") || name === "node_modules") continue;
      if (!isFolder && name.endsWith(".peg")) found.push(join(folder, name));
      if (isFolder && folders.length < maxFolders) folders.push(join(folder, name));
    }
  }
  return found;
}

/** Nothing, for a folder that cannot be read. */
export function namesIn(folder: string): { name: string; isFolder: boolean }[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  } catch {
    return [];
  }
}
