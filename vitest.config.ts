import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    maxWorkers: "100%",
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/scratch.ts",
    // Loading the TypeScript compiler and warming it up takes longer than most files' tests.
    isolate: false,
    // Tests generate and compile parsers, which takes seconds on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
