// One HTML page for a whole grammar, with no scripts and nothing to fetch.

import { basename } from "node:path";
import { inverseOf } from "../analysis/terms/graph.js";
import { proseOf } from "../grammar/comments.js";
import { formatExpression, quoteLiteral } from "../grammar/format.js";
import {
  referencesIn,
  type Expression,
  type Grammar,
  type RuleDefinition,
} from "../grammar/model.js";
import { textAt } from "../grammar/source.js";
import { STYLE } from "./diagram-style.js";
import { diagramOf, type Scope } from "./diagram.js";
import { escapeHtml } from "./railroad.js";

/** Each diagram is laid out for both widths, and the style sheet shows the one that fits. */
const WIDE = 900;
const NARROW = 400;

const LEGEND = [
  ['<code class="literal">"text"</code>', "as written"],
  ['<code class="rule">Rule</code> <code class="token">token</code>', "links to its diagram"],
  ['<code class="cut">^</code>', "no backtracking after this"],
  ['<code class="recover">%recover</code>', "parsing resumes here after an error"],
];

export function diagramPage(grammar: Grammar): string {
  const { files, skips, comments, word } = grammar;
  const title = escapeHtml(basename(files[0]?.path ?? ""));
  const rules = new Map(grammar.rules.map((rule) => [rule.name.text, rule]));
  const usersOf = inverseOf(grammar.rules, namesUsedBy);
  const skipped = (heading: string, body: Expression): string =>
    `<section><h2>${heading}</h2>${figureOf(body, { rules, parameters: [] })}</section>`;
  const intro = /^\s*((?:\/\/.*\n)+|\/\*(?:(?!\*\/)[^])*\*\/\n)\n/.exec(files[0]?.text ?? "")?.[1];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="gen-parser">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
${paragraph(proseOf(intro ?? ""))}
<ul class="legend">${LEGEND.map(([sample, meaning]) => `<li>${sample} ${meaning}</li>`).join("")}</ul>
</header>
<nav aria-label="Rules">${[...rules.keys()].map(linkTo).join(" ")}</nav>
<main>
${[
  ...grammar.rules.map((rule) => sectionOf(rule, rules, usersOf(rule.name.text))),
  ...skips.map((body) => skipped("%skip", body)),
  ...comments.map((body) => skipped("%comment", body)),
  ...(word
    ? [`<section><h2>%word</h2><p><code>${escapeHtml(word.source)}</code></p></section>`]
    : []),
].join("\n")}
</main>
</body>
</html>
`;
}

function sectionOf(rule: RuleDefinition, rules: Scope["rules"], users: RuleDefinition[]): string {
  const name = rule.name.text;
  const parameters = rule.parameters.map(({ text }) => text);
  const notes = [
    rule.isToken && "token",
    rule.description !== null && quoteLiteral(rule.description),
    rule.skipping && `skipping ${rule.skipping.text}`,
  ].filter((note) => typeof note === "string");
  const title = parameters.length > 0 ? `${name}<${parameters.join(", ")}>` : name;
  return [
    `<section id="${name}">`,
    `<h2>${escapeHtml(title)}${notes.map((note) => ` <small>${escapeHtml(note)}</small>`).join("")}</h2>`,
    paragraph(rule.comment),
    figureOf(rule.body, { rules, parameters }),
    users.length > 0
      ? `<p class="users">Used by ${users.map((user) => linkTo(user.name.text)).join(", ")}</p>`
      : "",
    `<details><summary>Source</summary><pre>${escapeHtml(sourceOf(rule))}</pre></details>`,
    "</section>",
  ].join("");
}

function sourceOf(rule: RuleDefinition): string {
  return textAt(rule.at) + (rule.extends ? `\n${sourceOf(rule.extends)}` : "");
}

function figureOf(body: Expression, scope: Scope): string {
  const label = escapeHtml(formatExpression(body, () => "{ … }"));
  const figure = (classes: string, svg: string): string =>
    `<figure class="${classes}" aria-label="${label}" style="--width: ${/width="(\d+)/.exec(svg)?.[1]}px">${svg}</figure>`;
  const [wide, narrow] = [diagramOf(body, scope, WIDE), diagramOf(body, scope, NARROW)];
  return wide === narrow ? figure("any", wide) : figure("wide", wide) + figure("narrow", narrow);
}

function namesUsedBy({ name, body, parameters }: RuleDefinition): string[] {
  return [...new Set(referencesIn(body, parameters))].filter((used) => used !== name.text);
}

function paragraph(text: string): string {
  return text === "" ? "" : `<p>${escapeHtml(text).replace(/`([^`]+)`/g, "<code>$1</code>")}</p>`;
}

function linkTo(name: string): string {
  return `<a href="#${name}">${name}</a>`;
}
