import { defineConfig } from "@playwright/test";
import { findChromium } from "../scripts/programs.mjs";

const PATIENCE_MS = Number(process.env.TREELINE_PATIENCE_MS ?? 30_000);

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // Deadlines only catch a hang. Speed is the benchmark's business.
  timeout: 180_000,
  expect: { timeout: PATIENCE_MS },
  use: {
    viewport: { width: 1280, height: 800 },
    actionTimeout: PATIENCE_MS,
    screenshot: "only-on-failure",
    // Without a path, Playwright uses the browser that it downloaded. It turns background networking off by itself.
    launchOptions: { executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
