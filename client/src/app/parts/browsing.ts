import { parentOf, ROOT } from "@treeline/shared/path";
import {
  ArrowDownAZ,
  Copy,
  CornerLeftUp,
  ExternalLink,
  Eye,
  FileStack,
  FolderOpen,
  FolderSearch,
  Link,
  RefreshCw,
  Search,
  TextCursorInput,
} from "lucide-react";
import { openGoTo } from "../../features/go-to/address-bar.tsx";
import { focusFilter } from "../../features/search/filter-box.tsx";
import { announceChange } from "../../files/changes.ts";
import { rereadFolder } from "../../files/folder-queries.ts";
import { currentPlace, hrefOf, navigate, noteSelected, placeOfFolder } from "../../files/location.ts";
import { isFile, openEntry, placeOfEntry } from "../../files/open-entry.ts";
import { placeShowing, showsResults } from "../../files/place.ts";
import { settings } from "../../files/settings.ts";
import { copyText } from "../../ui/clipboard.ts";
import { type Action, type Part, type Subject, viewSwitch, withEntry } from "../action.ts";

export const browsing: Part = {
  actions: (subject) => [...entryActions(subject), ...folderActions(subject), ...viewActions(subject)],
};

function entryActions({ place, chosen, single }: Subject): Action[] {
  const isFileChosen = chosen !== undefined && isFile(chosen);
  return [
    {
      label: isFileChosen ? "Open in a new tab" : "Open",
      icon: isFileChosen ? ExternalLink : FolderOpen,
      group: "open",
      applies: chosen !== undefined && chosen.kind !== "other",
      run: withEntry(chosen, openEntry),
    },
    {
      label: "Show in its folder",
      icon: FolderSearch,
      group: "open",
      applies: chosen !== undefined && chosen.path !== ROOT && showsResults(place),
      run: withEntry(chosen, ({ path }) => navigate(placeShowing(path))),
    },
    { label: "Copy link", icon: Link, button: "address", run: () => copyText(hrefOf(currentPlace()), "Link") },
    {
      label: "Copy link",
      icon: Link,
      group: "copy",
      applies: single !== undefined,
      run: withEntry(single, (entry) => copyText(hrefOf(placeOfEntry(entry)), "Link")),
    },
    {
      label: "Copy path",
      icon: Copy,
      group: "copy",
      applies: single !== undefined,
      run: withEntry(single, ({ path }) => copyText(path, "Path")),
    },
  ];
}

function folderActions({ place: { folder } }: Subject): Action[] {
  return [
    { label: "Filter", icon: Search, shortcut: "/", run: focusFilter },
    { label: "Go to a path", icon: TextCursorInput, shortcut: "Mod+K", run: openGoTo },
    {
      label: "Go to the parent folder",
      icon: CornerLeftUp,
      shortcut: "Backspace",
      applies: folder !== ROOT,
      run() {
        // Selecting a hidden folder would turn on hidden entries.
        const { select } = placeShowing(folder);
        const isListed = settings.showHidden.get() || !select?.startsWith(".");
        navigate({ ...placeOfFolder(parentOf(folder)), select: isListed ? select : undefined });
      },
    },
    { label: "Refresh", icon: RefreshCw, group: "view", run: () => rereadFolder(folder).then(() => announceChange()) },
  ];
}

function viewActions({ place }: Subject): Action[] {
  const byExtension = place.sort === "extension";
  const hidden = viewSwitch("Show hidden entries", Eye, settings.showHidden);
  return [
    {
      ...hidden,
      run() {
        if (place.select?.startsWith(".")) noteSelected(undefined);
        hidden.run();
      },
    },
    viewSwitch("Show files in the tree", FileStack, settings.showFilesInTree),
    {
      label: "Sort by extension",
      icon: ArrowDownAZ,
      group: "view",
      submenu: "View",
      checked: byExtension,
      applies: !showsResults(place),
      run: () => navigate({ ...place, sort: byExtension ? "name" : "extension", order: "asc" }, { replace: true }),
    },
  ];
}
