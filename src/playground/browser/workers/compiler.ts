// As much of ts-morph as the generator uses, on files that are in memory.

import { Project, ts } from "ts-morph";

export function compilerWith(sources: () => Record<string, string>): unknown {
  const library = new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  const host: ts.ModuleResolutionHost = {
    fileExists: (path) => path in sources() || library.fileExists(path),
    readFile: (path) => sources()[path] ?? library.readFile(path),
  };
  return {
    ts: { ...ts, sys: { getDirectories: () => [] } },
    Project: class {
      getModuleResolutionHost = (): ts.ModuleResolutionHost => host;
    },
  };
}
