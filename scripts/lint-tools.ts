// The linters that users' projects commonly run. They are no devDependencies, because
// typescript-eslint needs a TypeScript that has a JavaScript API.

export const BIOME_PACKAGES: string[] = ["@biomejs/biome@2"];

export const ESLINT_PACKAGES: string[] = [
  "eslint@10",
  "@eslint/js@10",
  "typescript-eslint@8",
  "typescript@6.0",
];

export const ESLINT_CONFIG = `import js from "@eslint/js";
import ts from "typescript-eslint";

export default [
  js.configs.recommended,
  ...ts.configs.strictTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
];
`;

/** A tsconfig.json for the folder `src`, which is `strict` and has these options too. */
export function tsconfigWith(options: object): string {
  const usual = { strict: true, target: "esnext", module: "nodenext", types: [], noEmit: true };
  return JSON.stringify({ compilerOptions: { ...usual, ...options }, include: ["src"] });
}

export const ES2020: object = { target: "es2020", lib: ["es2020"] };

/** What `tsc --init` adds to `strict`. It changes which conditions and assertions are needless. */
export const STRICTER: object = {
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
};
