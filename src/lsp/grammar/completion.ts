// Completion in a grammar file: the words of suggestions.ts, and files after %import.

import { dirname, resolve } from "node:path";
import { CompletionItemKind, type CompletionItem } from "vscode-languageserver/node";
import type { Cursor } from "./navigation.js";
import { suggestionsAt } from "./suggestions.js";
import { namesIn, type Workspace } from "./workspace.js";

const KINDS = {
  rule: CompletionItemKind.Function,
  token: CompletionItemKind.Constant,
  parameter: CompletionItemKind.TypeParameter,
  label: CompletionItemKind.Field,
  node: CompletionItemKind.Class,
  keyword: CompletionItemKind.Keyword,
};

export function completionAt(workspace: Workspace, { contents, offset }: Cursor): CompletionItem[] {
  const { file } = contents;
  const replacing = (start: number, end: number, newText: string): CompletionItem => ({
    label: newText,
    textEdit: { range: workspace.locationOf({ file, start, end }).range, newText },
  });
  const line = file.text.slice(file.text.lastIndexOf("\n", offset - 1) + 1, offset);
  const [, typedFolder, typed] = /^\s*%import\s*["']([^"']*\/)?([^"'/]*)$/.exec(line) ?? [];
  if (typed !== undefined) {
    const folder = resolve(dirname(file.path), typedFolder ?? "");
    return namesIn(folder)
      .filter(({ name, isFolder }) => (isFolder ? !name.startsWith(".") : name.endsWith(".peg")))
      .filter(({ name }) => resolve(folder, name) !== file.path)
      .map(({ name, isFolder }) => ({
        ...replacing(offset - typed.length, offset, name),
        kind: isFolder ? CompletionItemKind.Folder : CompletionItemKind.File,
      }));
  }
  const visible = workspace.visibleFrom(file.path);
  const { start, end, suggestions } = suggestionsAt(contents, offset, visible);
  return suggestions.map(({ text, kind, detail }) => ({
    ...replacing(start, end, text),
    kind: KINDS[kind],
    detail,
    sortText: `${kind === "keyword" ? 1 : 0}${text}`,
  }));
}
