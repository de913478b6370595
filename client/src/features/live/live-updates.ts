import { keepCurrent } from "./keep-current.ts";

/** Until the signal aborts. A hidden tab watches nothing, and reloads what it shows when it comes back. */
export function stayLive(signal: AbortSignal): void {
  let stop: (() => void) | undefined;
  function follow() {
    if (document.hidden || signal.aborted) {
      stop?.();
      stop = undefined;
    } else stop ??= keepCurrent();
  }
  follow();
  document.addEventListener("visibilitychange", follow, { signal });
  signal.addEventListener("abort", follow);
}
