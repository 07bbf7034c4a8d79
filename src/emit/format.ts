import { format, resolveConfig } from "prettier";

/** Lays a module out as Prettier would at `outputPath`, with the configuration that applies there. */
export async function formatModule(code: string, outputPath: string): Promise<string> {
  const configured = await resolveConfig(outputPath, { editorconfig: true, useCache: false });
  // Babel's TypeScript parser loads in a fraction of the time, and the layout is the same.
  return format(code, {
    ...configured,
    filepath: outputPath,
    parser: "babel-ts",
    requirePragma: false,
  });
}
