import type { Encoding, Entry } from "@treeline/shared/api";
import { Eye, FilePen, LayoutGrid, PanelRight } from "lucide-react";
import { Details } from "../../features/details/details.tsx";
import { ENTRIES_ID, focusList, TREE_ID } from "../../files/commands.ts";
import { mayBeText } from "../../files/file-types.ts";
import { isFile } from "../../files/open-entry.ts";
import { settings } from "../../files/settings.ts";
import { onDemand } from "../../ui/on-demand.tsx";
import { hasRoomForDetails } from "../../ui/screen.ts";
import { type Action, type Part, type Subject, viewSwitch, withEntry } from "../action.ts";
import { showOverlay } from "../overlays.tsx";

const Glance = onDemand(async () => (await import("../../features/preview/glance.tsx")).Glance);

export const preview: Part = {
  actions,
  openFile(entry) {
    openViewer(entry, document.getElementById(TREE_ID)?.contains(document.activeElement) ?? false);
    return true;
  },
};

export function DetailsPane() {
  return <Details Picture={Picture} />;
}

function Picture({ entry }: { entry: Entry }) {
  return <Glance entry={entry} onOpen={() => openViewer(entry, false)} />;
}

function actions({ chosen, mayChange, isInTree, refocus }: Subject): Action[] {
  const file = chosen && isFile(chosen) ? chosen : undefined;
  const edit: Action = {
    label: "Edit",
    icon: FilePen,
    shortcut: "F4",
    group: "open",
    applies: file !== undefined && mayBeText(file),
    run: withEntry(file, (entry) => openEditor(entry, undefined, refocus)),
  };
  return [
    {
      label: "Preview",
      icon: Eye,
      shortcut: "Space",
      group: "open",
      applies: file !== undefined,
      run: withEntry(file, (entry) => openViewer(entry, isInTree)),
    },
    ...(mayChange ? [edit] : []),
    {
      label: "Details",
      icon: PanelRight,
      group: "open",
      applies: !isInTree && !hasRoomForDetails.get(),
      run: openDetails,
    },
    viewSwitch("Show thumbnails", LayoutGrid, settings.showThumbnails),
    { ...viewSwitch("Show details", PanelRight, settings.showDetails), applies: hasRoomForDetails.get() },
  ];
}

function openViewer(entry: Entry, isInTree: boolean): void {
  const refocus = () => focusList(isInTree ? TREE_ID : ENTRIES_ID);
  const onEdit = (file: Entry, encoding: Encoding | undefined) => openEditor(file, encoding, refocus);
  showOverlay(
    import("../../features/preview/viewer.tsx"),
    ({ Viewer }, onClose) => <Viewer initial={entry} isListed={!isInTree} {...{ onEdit, onClose }} />,
    refocus,
  );
}

function openEditor(entry: Entry, encoding: Encoding | undefined, afterClose: () => void): void {
  showOverlay(
    import("../../features/preview/editor/editor-dialog.tsx"),
    ({ EditorDialog }, onClose) => <EditorDialog {...{ entry, encoding, onClose }} />,
    afterClose,
  );
}

/** For a window too narrow for the pane. */
function openDetails(): void {
  showOverlay(import("../../ui/dialog.tsx"), ({ Dialog }, onClose) => (
    <Dialog title="Details" onClose={onClose}>
      <DetailsPane />
    </Dialog>
  ));
}
