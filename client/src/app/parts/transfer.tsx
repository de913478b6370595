import { History, Undo2 } from "lucide-react";
import { undoLatest } from "../../files/jobs.ts";
import type { Action, Part, Subject } from "../action.ts";
import { showOverlay } from "../overlays.tsx";

export const transfer: Part = { actions };

function actions({ mayChange }: Subject): Action[] {
  if (!mayChange) return [];
  return [
    { label: "Undo", icon: Undo2, shortcut: "Mod+Z", group: "folder", run: undoLatest },
    { label: "Activity", icon: History, button: "header", run: openActivity },
  ];
}

function openActivity(): void {
  showOverlay(import("../../features/activity/index.ts"), ({ ActivityPanel }, onClose) => (
    <ActivityPanel onClose={onClose} />
  ));
}
