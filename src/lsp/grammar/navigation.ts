// Definitions, references, renaming and the outline of grammar files.

import { dirname, resolve } from "node:path";
import {
  LSPErrorCodes,
  Range,
  ResponseError,
  SymbolKind,
  type DocumentSymbol,
  type Location,
  type TextDocumentPositionParams,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Name } from "../../grammar/model.js";
import { describePlace, type Place } from "../../grammar/source.js";
import { mentionsIn, touches, type Contents, type Mention } from "./contents.js";
import type { Workspace } from "./workspace.js";

export interface Cursor {
  contents: Contents;
  offset: number;
  mention: Mention | undefined;
}

export function cursorAt(workspace: Workspace, params: TextDocumentPositionParams): Cursor {
  const contents = workspace.contentsAt(workspace.pathOf(params.textDocument.uri));
  const offset = workspace.offsetIn(contents.file, params.position);
  const mention = mentionsIn(contents).find(({ name }) => touches(name.at, offset));
  return { contents, offset, mention };
}

/** An imported rule that is overridden or extended has several. */
export function definitionsOf(workspace: Workspace, { name, owner }: Mention): Name[] {
  const names =
    owner?.parameters ??
    workspace
      .visibleFrom(name.at.file.path)
      .flatMap(({ entries }) => entries.flatMap((entry) => entry.name ?? []));
  return names.filter(({ text }) => text === name.text);
}

export function definitionAt(workspace: Workspace, cursor: Cursor): Location[] {
  const { contents, offset, mention } = cursor;
  if (mention) return definitionsOf(workspace, mention).map(({ at }) => workspace.locationOf(at));
  return contents.imports
    .filter(({ at }) => touches(at, offset))
    .map(({ path }) => resolve(dirname(contents.file.path), path))
    .map((path) => ({ uri: workspace.uriOf(path), range: Range.create(0, 0, 0, 0) }));
}

/** Throws, in words for the user, if the new name would change what the grammar means. */
export function rename(workspace: Workspace, mention: Mention, newText: string): WorkspaceEdit {
  if (!/^[A-Za-z_]\w*$/.test(newText))
    refuse(`"${newText}" is not a name: use letters, digits and _, and begin with a letter`);
  const { text, at } = mention.name;
  const entries = workspace.visibleFrom(at.file.path).flatMap((contents) => contents.entries);
  if (!mention.owner && entries.some(({ name, isScanned }) => isScanned && name?.text === text))
    refuse(`"${text}" is the type that the scanner gives these tokens`);
  const mentions = workspace.mentionsLike(mention);
  const clash = newText === mention.name.text ? undefined : clashOf(workspace, mentions, newText);
  if (clash) refuse(`"${newText}" is already used on ${describePlace(clash.at, mention.name.at)}`);
  const changes: Record<string, TextEdit[]> = {};
  for (const { name } of mentions) {
    const { uri, range } = workspace.locationOf(name.at);
    if (uri.includes("/node_modules/")) refuse(`"${name.text}" belongs to an installed package`);
    (changes[uri] ??= []).push({ range, newText });
  }
  return { changes };
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function clashOf(workspace: Workspace, mentions: Mention[], text: string): Name | undefined {
  const owner = mentions[0]?.owner;
  if (owner) return [...owner.parameters, ...owner.references].find((name) => name.text === text);
  const paths = new Set(mentions.map(({ name }) => name.at.file.path));
  const renamed = new Set(mentions.map(({ name }) => name));
  // A parameter hides a rule of its name, but only in its own rule.
  return [...paths]
    .flatMap((path) => workspace.visibleFrom(path).flatMap(({ entries }) => entries))
    .flatMap(({ name, parameters, references }) => [
      ...(name ? [name] : []),
      ...(references.some((own) => renamed.has(own)) ? parameters : []),
    ])
    .find((name) => name.text === text);
}

/** The rules, each with the nodes that it names after `->`. */
export function outlineOf(workspace: Workspace, { entries }: Contents): DocumentSymbol[] {
  const symbol = (name: Name, kind: SymbolKind, at: Place): DocumentSymbol => ({
    name: name.text,
    kind,
    range: workspace.locationOf(at).range,
    selectionRange: workspace.locationOf(name.at).range,
  });
  return entries.flatMap(({ name, isToken, at, nodes }) => {
    if (!name) return [];
    const distinct = nodes.filter((node) => nodes.find(({ text }) => text === node.text) === node);
    return {
      ...symbol(name, isToken ? SymbolKind.Constant : SymbolKind.Function, at),
      children: distinct.map((node) => symbol(node, SymbolKind.Class, node.at)),
    };
  });
}
