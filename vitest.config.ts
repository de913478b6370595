import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{shared,server,client}/src/**/*.test.{ts,tsx}"],
    execArgv: ["--import", new URL("./scripts/typescript-workers.mjs", import.meta.url).href],
    // Deadlines only catch a hang. Speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
