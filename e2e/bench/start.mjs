// `npm run bench`: installs and builds what is missing or outdated, then runs the benchmark.

import { ensureBuilt, ensureInstalled } from "../../scripts/workspace.mjs";

if (!process.env.TREELINE_DIST) {
  ensureInstalled();
  ensureBuilt();
}
(await import("tsx/esm/api")).register();
await import("./main.ts");
