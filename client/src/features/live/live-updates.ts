import { useEffect } from "react";
import { keepCurrent } from "./keep-current.ts";

/** Draws nothing. A hidden tab watches nothing, and reloads what it shows when it comes back. */
export function LiveUpdates(): null {
  useEffect(() => {
    let stop: (() => void) | undefined;
    const pause = () => {
      stop?.();
      stop = undefined;
    };
    const followVisibility = () => {
      if (document.hidden) pause();
      else stop ??= keepCurrent();
    };
    followVisibility();
    document.addEventListener("visibilitychange", followVisibility);
    return () => {
      document.removeEventListener("visibilitychange", followVisibility);
      pause();
    };
  }, []);
  return null;
}
