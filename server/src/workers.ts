import { extname } from "node:path";

/**
 * The URL of the worker `NAME.worker.ts` that sits beside the calling module. The build keeps them side by side, with
 * another extension.
 */
export function workerUrl(name: string, callerUrl: string): string {
  return new URL(`./${name}.worker${extname(callerUrl)}`, callerUrl).href;
}
