import { biomeFor, formatWithBiome } from "../project/biome.js";
import { formatWithPrettier, hasPrettierConfiguration } from "../project/prettier.js";
import { isSameCode } from "../project/same-code.js";

/** Lays a module out as the formatter of the project at `outputPath` would. */
export async function formatModule(code: string, outputPath: string): Promise<string> {
  const biome = biomeFor(outputPath);
  if (biome && !(await hasPrettierConfiguration(outputPath))) {
    const text = formatWithBiome(biome, code, outputPath);
    // Some versions replace signs such as "✔" on their way to standard output.
    if (text !== null && isSameCode(text, code, outputPath)) return text;
  }
  return formatWithPrettier(code, outputPath);
}
