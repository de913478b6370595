import { useSyncExternalStore } from "react";
import { ROW_HEIGHT } from "../../ui/virtual-rows.tsx";

/** As in renames.css, which stacks a row's cells at this width. */
const narrow = matchMedia("(max-width: 720px)");
const STACKED_HEIGHT = 66;

function subscribe(onChange: () => void) {
  narrow.addEventListener("change", onChange);
  return () => narrow.removeEventListener("change", onChange);
}

export function useRowHeight(): number {
  return useSyncExternalStore(subscribe, () => (narrow.matches ? STACKED_HEIGHT : ROW_HEIGHT + 2));
}
