import { isPhone } from "../../ui/screen.ts";
import { useStore } from "../../ui/store.ts";
import { ROW_HEIGHT } from "../../ui/virtual-rows.tsx";

const STACKED_HEIGHT = 66;

export function useRowHeight(): number {
  return useStore(isPhone) ? STACKED_HEIGHT : ROW_HEIGHT + 2;
}
