// The protocol's answers about one version of a document.

import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  CodeActionKind,
  CompletionItemKind,
  DiagnosticSeverity,
  SemanticTokensBuilder,
  type CodeAction,
  type CompletionItem,
  type Diagnostic,
  type Position,
  type Range,
  type TextEdit,
} from "vscode-languageserver/node";
import { rangeIn } from "../session.js";
import { colourOf, COLOURS } from "./colours.js";
import type { Choice, Edit, Highlight, InputError, Span } from "./module.js";
import { fixTitleOf, offersFor } from "./offers.js";

const OFFER_KINDS = {
  keyword: CompletionItemKind.Keyword,
  punctuation: CompletionItemKind.Operator,
  name: CompletionItemKind.Variable,
};

export function diagnosticOf(document: TextDocument, error: InputError): Diagnostic {
  const { reason, blame = error } = error;
  const location = { uri: document.uri, range: rangeIn(document, error) };
  const relatedInformation = [{ location, message: "The parser noticed it here" }];
  return {
    range: rangeIn(document, blame),
    severity: DiagnosticSeverity.Error,
    source: "gen-parser",
    message: reason,
    ...(blame.start !== error.start && { relatedInformation }),
  };
}

/** Those of errors on the lines of `range`, since some editors ask about the cursor alone. */
export function quickFixesIn(
  document: TextDocument,
  errors: InputError[],
  range: Range,
): CodeAction[] {
  const isNear = (span: Span): boolean => {
    const { start, end } = rangeIn(document, span);
    return start.line <= range.end.line && range.start.line <= end.line;
  };
  return errors.flatMap((error) => {
    const { fix, blame = error } = error;
    if (!fix || ![blame, fix, error].some(isNear)) return [];
    return {
      title: fixTitleOf(fix, document.getText()),
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [diagnosticOf(document, error)],
      edit: { changes: { [document.uri]: [textEditOf(document, fix)] } },
    };
  });
}

export function textEditOf(document: TextDocument, edit: Edit): TextEdit {
  return { range: rangeIn(document, edit), newText: edit.text };
}

export function completionItems(
  document: TextDocument,
  position: Position,
  completion: Span & { choices: Choice[] },
  highlights: Highlight[],
): CompletionItem[] {
  const range = rangeIn(document, completion);
  // The protocol wants a range on one line.
  if (range.start.line !== position.line || range.end.line !== position.line) return [];
  return offersFor(completion, document.getText(), highlights).map(
    ({ text, kind, detail, rank }) => ({
      label: text,
      kind: OFFER_KINDS[kind],
      detail,
      sortText: `${rank}${text}`,
      textEdit: { range, newText: text },
    }),
  );
}

export function semanticTokens(document: TextDocument, highlights: Highlight[]): number[] {
  const source = document.getText();
  const builder = new SemanticTokensBuilder();
  for (const highlight of highlights) {
    const text = source.slice(highlight.start, highlight.end);
    const colour = colourOf(highlight, text);
    if (colour === null) continue;
    // Not every client takes a token of several lines.
    for (const { 0: part, index } of text.matchAll(/[^\r\n]+/g)) {
      const { line, character } = document.positionAt(highlight.start + index);
      builder.push(line, character, part.length, COLOURS.indexOf(colour), 0);
    }
  }
  return builder.build().data;
}

/** A fault that belongs to no place in the document. */
export function troubleOf(message: string): Diagnostic {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
  return { range, severity: DiagnosticSeverity.Error, source: "gen-parser", message };
}
