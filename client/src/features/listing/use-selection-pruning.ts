import type { ChildrenPage } from "@treeline/shared/api";
import { useEffect } from "react";
import { currentSelection, isSelected, selectionOf } from "../../files/selection.ts";

/** Takes what is gone out of a selection of several entries. Only a folder that fits in one page can tell. */
export function useSelectionPruning(head: ChildrenPage | undefined): void {
  useEffect(() => {
    const selection = currentSelection.get();
    if (!head?.complete || head.entries.length < head.total || selection.isInverted || selection.entries.size < 2)
      return;
    currentSelection.set(selectionOf(head.entries.filter((entry) => isSelected(selection, entry))));
  }, [head]);
}
