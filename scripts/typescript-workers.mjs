// Preloaded into tests, whose worker threads inherit it: lets a worker start from its TypeScript source.
import { isMainThread } from "node:worker_threads";

if (!isMainThread) (await import("tsx/esm/api")).register();
