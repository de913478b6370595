// Takes the place of `../workers.ts` in tests.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inject } from "vitest";

const folder = inject("workers");

export function workerUrl(name: string): string {
  return pathToFileURL(join(folder, `${name}.worker.js`)).href;
}
