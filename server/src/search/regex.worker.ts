import { runInNewContext } from "node:vm";

export interface RegexTask {
  readonly pattern: RegExp;
  readonly texts: readonly string[];
  /** Without one, each text is only tested. */
  readonly replacement?: string;
  readonly deadlineMs: number;
}

/**
 * Undefined once the deadline has passed. Keeping it here leaves out the time spent waiting for a worker, and lets
 * this one live on.
 */
export default function runRegex({ pattern, texts, replacement, deadlineMs }: RegexTask): unknown {
  const run = () =>
    texts.map((text) => (replacement === undefined ? pattern.test(text) : text.replace(pattern, replacement)));
  try {
    return runInNewContext("run()", { run }, { timeout: deadlineMs });
  } catch {
    // The only other failure is a result too large to hold, which deserves the same refusal.
    return undefined;
  }
}
