import type { Entry, Selection as PlanSelection } from "@treeline/shared/api";
import { parentOf, type RootedPath } from "@treeline/shared/path";
import { Pencil, Replace } from "lucide-react";
import { currentList, planSelectionOf } from "../../files/selection.ts";
import type { Action, Part, Subject } from "../action.ts";
import { preloadOnFirstUse, showOverlay } from "../overlays.tsx";

const loadRename = preloadOnFirstUse(() => import("../../features/rename/rename-dialog.tsx"));

export const renaming: Part = { actions };

function actions({ mayChange, single, isFixed, isInTree, folder, selection, refocus }: Subject): Action[] {
  if (!mayChange) return [];
  // A folder of the tree stands for its children.
  const renameMany = () =>
    openBulkRename(folder, isInTree ? planSelectionOf({ path: folder, pattern: "*" }) : selection(), refocus);
  return [
    {
      label: "Rename",
      icon: Pencil,
      shortcut: "F2",
      group: "change",
      button: "toolbar",
      applies: !isFixed && (isInTree || currentList.get()?.count !== undefined),
      run: () => (single ? openRename(single, refocus) : renameMany()),
    },
    { label: "Bulk rename…", icon: Replace, shortcut: "Shift+F2", group: "change", run: renameMany },
  ];
}

function openRename(entry: Entry, afterClose: () => void): void {
  const onUseRules = () => openBulkRename(parentOf(entry.path), planSelectionOf({ paths: [entry.path] }), afterClose);
  showOverlay(
    loadRename(),
    ({ RenameDialog }, onClose) => <RenameDialog {...{ entry, onUseRules, onClose }} />,
    afterClose,
  );
}

function openBulkRename(folder: RootedPath, initial: PlanSelection, afterClose: () => void): void {
  showOverlay(
    import("../../features/bulk-rename/bulk-rename-dialog.tsx"),
    ({ BulkRenameDialog }, onClose) => <BulkRenameDialog {...{ folder, initial, onClose }} />,
    afterClose,
  );
}
