import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { bundleServer } from "../../../scripts/bundle-server.mjs";
import { ROOT } from "../../../scripts/workspace.mjs";

/** Vitest's global setup. A worker that started from its source would spend a second on compiling it. */
export default async function setup(project: TestProject) {
  const folder = await mkdtemp(join(ROOT, "node_modules/.test-workers-"));
  await writeFile(join(folder, "package.json"), '{ "type": "module" }');
  await bundleServer(folder, []);
  project.provide("workers", folder);
  return () => rm(folder, { recursive: true });
}

declare module "vitest" {
  interface ProvidedContext {
    workers: string;
  }
}
