// Keeps users' text apart from the code around it.

const INVISIBLE = /(?! )[\p{C}\p{Z}]/gu;

/** Strings, comments and regular expressions, in which a word is no name. */
const PROSE = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/.*|\/\*[^]*?\*\/|(?<=[(=,:?!&|]\s*|return )\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\/[a-z]*`;
const NAME = new RegExp(
  String.raw`${PROSE}|(\x60[^\x60]*\x60)|(?:((?<!\.)\.)|(?<![\w$#]))([A-Za-z_$][\w$]*)`,
  "g",
);

/** Each UTF-16 code unit as an escape. */
export function escapedUnits(text: string): string {
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(INVISIBLE, escapedUnits);
}

export function stringList(texts: string[]): string {
  return `[${texts.map(stringLiteral).join(", ")}]`;
}

export function commentText(text: string): string {
  return text
    .replaceAll("*/", "*\\/")
    .replace(INVISIBLE, (char) => stringLiteral(char).slice(1, -1));
}

export function docComment(lines: string[]): string {
  const [only, ...others] = lines.map(commentText);
  return others.length === 0
    ? `/** ${only} */`
    : ["/**", ...[only, ...others].map((line) => ` * ${line}`), " */"].join("\n");
}

/** Replaces each name in code that we wrote. Members are given with their dot. */
export function mapNames(code: string, replace: (name: string) => string): string {
  return code.replace(NAME, (match, template?: string, dot?: string, name?: string) => {
    if (template)
      return template.replace(/(?<=(?<!\\)\$\{)[^}]*/g, (inner) => mapNames(inner, replace));
    return name ? replace((dot ?? "") + name) : match;
  });
}

export function namesIn(code: string): Set<string> {
  const names = new Set<string>();
  mapNames(code, (name) => (names.add(name), name));
  return names;
}
