// Everything a person can ask for, defined once. The header, the toolbar, the menus and the keys are made from it.

import type { Entry, Info } from "@treeline/shared/api";
import { parentOf, ROOT } from "@treeline/shared/path";
import {
  ArrowDownAZ,
  CircleHelp,
  Copy,
  CornerLeftUp,
  Download,
  ExternalLink,
  Eye,
  FileStack,
  FolderOpen,
  FolderSearch,
  History,
  Link,
  type LucideIcon,
  PanelRight,
  Pencil,
  RefreshCw,
  Replace,
  Search,
  TextCursorInput,
  Undo2,
} from "lucide-react";
import { openGoTo } from "../features/go-to/address-bar.tsx";
import { focusFilter } from "../features/search/filter-box.tsx";
import { announceChange } from "../files/changes.ts";
import { ENTRIES_ID, focusList, TREE_ID } from "../files/commands.ts";
import { rereadFolder } from "../files/folder-queries.ts";
import { undoLatest } from "../files/jobs.ts";
import { currentPlace, hrefOf, navigate, noteSelected, placeOfFolder } from "../files/location.ts";
import { downloadFile, folderEntry, isFile, isFolder, openEntry, placeOfEntry } from "../files/open-entry.ts";
import { placeShowing } from "../files/place.ts";
import {
  countOf,
  currentList,
  currentSelection,
  planSelectionOf,
  soleEntry,
  toPlanSelection,
} from "../files/selection.ts";
import { settings } from "../files/settings.ts";
import { copyText } from "../ui/clipboard.ts";
import type { Store } from "../ui/store.ts";
import { openActivity, openBulkRename, openDetails, openKeyList, openRename } from "./overlays.tsx";

const ROOM_FOR_DETAILS = matchMedia("(min-width: 1101px)");

export interface Action {
  label: string;
  icon: LucideIcon;
  shortcut?: string;
  /** Where it is offered besides its shortcut. The toolbar's menu holds all the groups; a row's menu the first three. */
  group?: "open" | "change" | "copy" | "folder" | "view";
  /** Where it has a button of its own. */
  button?: "toolbar" | "header" | "address";
  checked?: boolean;
  /** False if it does not apply just now. */
  applies?: boolean;
  run(): void;
}

/** The actions that the caller may use: on an entry of the tree if one is given, else on the selection or folder. */
export function actionsFor(info: Info | undefined, treeEntry?: Entry): Action[] {
  const subject = subjectOf(treeEntry);
  const actions = [
    ...readingActions(subject),
    ...(info && !info.readOnly ? changingActions(subject, info) : []),
    ...pageActions(),
  ];
  return [
    ...actions,
    { label: "Keyboard shortcuts", icon: CircleHelp, shortcut: "?", button: "header", run: () => openKeyList(actions) },
  ];
}

type Subject = ReturnType<typeof subjectOf>;

function subjectOf(treeEntry: Entry | undefined) {
  const place = currentPlace();
  const selection = currentSelection.get();
  const list = currentList.get();
  const chosen = treeEntry ?? soleEntry(selection);
  const isWholeFolder = !place.filter && !place.glob && countOf(selection, list?.count ?? 0) === 0;
  return {
    place,
    /** The one entry that was picked. */
    chosen,
    /** That, or the current folder while nothing in it is picked or filtered. */
    single: chosen ?? (isWholeFolder ? folderEntry(place.folder) : undefined),
    isInTree: treeEntry !== undefined,
    refocus: () => focusList(treeEntry ? TREE_ID : ENTRIES_ID),
    /** What the bulk form starts from. A folder of the tree stands for its children. */
    many() {
      if (!treeEntry)
        return { folder: place.folder, initial: toPlanSelection(selection, list?.everything ?? planSelectionOf({})) };
      const folder = isFolder(treeEntry) ? treeEntry.path : parentOf(treeEntry.path);
      return { folder, initial: planSelectionOf({ path: folder, pattern: "*" }) };
    },
  };
}

function readingActions({ place, chosen, single, isInTree }: Subject): Action[] {
  const isFileChosen = chosen !== undefined && isFile(chosen);
  const on = (entry: Entry | undefined, act: (entry: Entry) => unknown) => () => void (entry && act(entry));
  return [
    {
      label: "Open",
      icon: isFileChosen ? ExternalLink : FolderOpen,
      group: "open",
      applies: chosen !== undefined && chosen.kind !== "other",
      run: on(chosen, openEntry),
    },
    {
      label: "Show in its folder",
      icon: FolderSearch,
      group: "open",
      applies: chosen !== undefined && place.glob !== undefined,
      run: on(chosen, ({ path }) => navigate(placeShowing(path))),
    },
    {
      label: "Download",
      icon: Download,
      group: "open",
      button: "toolbar",
      applies: isFileChosen,
      run: on(chosen, downloadFile),
    },
    {
      label: "Details",
      icon: PanelRight,
      group: "open",
      applies: !isInTree && !ROOM_FOR_DETAILS.matches,
      run: openDetails,
    },
    { label: "Copy link", icon: Link, button: "address", run: () => copyText(hrefOf(currentPlace()), "Link") },
    {
      label: chosen && !isFolder(chosen) ? "Copy link to this entry" : "Copy link to this folder",
      icon: Link,
      group: "copy",
      applies: single !== undefined,
      run: on(single, (entry) => copyText(hrefOf(placeOfEntry(entry)), "Link")),
    },
    {
      label: "Copy path",
      icon: Copy,
      group: "copy",
      applies: single !== undefined,
      run: on(single, ({ path }) => copyText(path, "Path")),
    },
  ];
}

function changingActions({ single, isInTree, many, refocus }: Subject, info: Info): Action[] {
  const isFixed = single?.path === ROOT || info.mounts.some(({ path }) => path === single?.path);
  function renameMany() {
    const { folder, initial } = many();
    openBulkRename(folder, initial, refocus);
  }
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
    { label: "Undo", icon: Undo2, shortcut: "Mod+Z", group: "folder", run: undoLatest },
    { label: "Activity", icon: History, button: "header", run: openActivity },
  ];
}

function pageActions(): Action[] {
  const place = currentPlace();
  const { folder } = place;
  const byExtension = place.sort === "extension";
  return [
    { label: "Filter", icon: Search, shortcut: "/", run: focusFilter },
    { label: "Go to a path", icon: TextCursorInput, shortcut: "Mod+K", group: "folder", run: openGoTo },
    {
      label: "Go to the parent folder",
      icon: CornerLeftUp,
      shortcut: "Backspace",
      group: "folder",
      applies: folder !== ROOT,
      run() {
        // Selecting a hidden folder would turn on hidden entries.
        const { select } = placeShowing(folder);
        const isListed = settings.showHidden.get() || !select?.startsWith(".");
        navigate({ ...placeOfFolder(parentOf(folder)), select: isListed ? select : undefined });
      },
    },
    {
      label: "Refresh",
      icon: RefreshCw,
      group: "folder",
      run: () => rereadFolder(folder).then(() => announceChange()),
    },
    toggle("Show hidden entries", Eye, settings.showHidden, () => {
      if (place.select?.startsWith(".")) noteSelected(undefined);
    }),
    toggle("Show files in the tree", FileStack, settings.showFilesInTree),
    { ...toggle("Show details", PanelRight, settings.showDetails), applies: ROOM_FOR_DETAILS.matches },
    {
      label: "Sort by extension",
      icon: ArrowDownAZ,
      group: "view",
      checked: byExtension,
      applies: place.glob === undefined,
      run: () => navigate({ ...place, sort: byExtension ? "name" : "extension", order: "asc" }, { replace: true }),
    },
  ];
}

function toggle(label: string, icon: LucideIcon, setting: Store<boolean>, before?: () => void): Action {
  function run() {
    before?.();
    setting.set(!setting.get());
  }
  return { label, icon, group: "view", checked: setting.get(), run };
}
