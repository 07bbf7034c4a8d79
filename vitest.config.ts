import { defineConfig } from "vitest/config";

// Tests generate and compile parsers, which takes seconds on a busy machine.
export default defineConfig({
  test: {
    maxWorkers: "100%",
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
