import { TreelineError } from "@treeline/shared/error";

const DEFAULT_SECONDS = 10;
const MAX_SECONDS = 3600;

/** A remote location's `timeout` option: how long its server may be silent while we wait for it. */
export function readSilenceMs(timeout: string | undefined): number {
  const seconds = Number(timeout ?? DEFAULT_SECONDS);
  if (seconds > 0 && seconds <= MAX_SECONDS) return seconds * 1000;
  const rule = `a number of seconds above 0 and up to ${MAX_SECONDS}`;
  throw new TreelineError("invalid_input", `The option "timeout" must be ${rule}.`);
}
