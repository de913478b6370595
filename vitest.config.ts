import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{shared,server,client}/src/**/*.test.{ts,tsx}", "scripts/*.test.ts"],
    globalSetup: "server/src/testing/servers/s3-setup.ts",
    // Many tests wait on a server, so it pays to run more of them than there are cores.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    execArgv: ["--import", new URL("./scripts/typescript-workers.mjs", import.meta.url).href],
    // Deadlines only catch a hang. Speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
