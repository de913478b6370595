// Preloaded into the development server, whose worker threads inherit it: lets a worker start from its TypeScript source.
import { isMainThread } from "node:worker_threads";

if (!isMainThread) (await import("tsx/esm/api")).register();
