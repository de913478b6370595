// The ways to reach an action: its button, a menu, and its key.

import type { Entry } from "@treeline/shared/api";
import { Ellipsis } from "lucide-react";
import { type ReactNode, useEffect, useMemo } from "react";
import { CommandsContext } from "../files/commands.ts";
import { useInfo } from "../files/info.ts";
import { useLocation } from "../files/location.ts";
import { currentList, currentSelection } from "../files/selection.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { hasMod, isShortcut, isTextBox, spellShortcut } from "../ui/keys.ts";
import type { Point } from "../ui/row-navigation.ts";
import { useStore } from "../ui/store.ts";
import { type Action, actionsFor } from "./actions.ts";
import { isOverlayOpen, openMenu } from "./overlays.tsx";

const ROW_GROUPS = ["open", "change", "copy"] as const;
const ALL_GROUPS = [...ROW_GROUPS, "folder", "view"] as const;

export function ActionButtons({ at }: { at: Action["button"] }) {
  // The actions are made from these, so the buttons are drawn again when one changes.
  useLocation();
  useStore(currentSelection);
  useStore(currentList);
  const actions = actionsFor(useInfo()).filter(({ button, applies = true }) => button === at && applies);
  return actions.map(({ label, icon, shortcut, run }) =>
    shortcut === "?" ? (
      <IconButton key={label} className="needs-keyboard" icon={icon} label={label} onClick={run} />
    ) : (
      <Button
        key={label}
        className="action-button"
        variant={at === "toolbar" ? "outline" : "quiet"}
        icon={icon}
        title={shortcut ? `${label} (${spellShortcut(shortcut)})` : label}
        onClick={run}
      >
        {label}
      </Button>
    ),
  );
}

export function MoreActionsButton() {
  const info = useInfo();
  return (
    <IconButton
      variant="outline"
      icon={Ellipsis}
      label="More actions"
      aria-haspopup="menu"
      onClick={(event) => showMenu(actionsFor(info), ALL_GROUPS, event.currentTarget)}
    />
  );
}

/** Listens for the keys of all actions, and lets the lists inside it open their menu. */
export function CommandsProvider({ children }: { children: ReactNode }) {
  const info = useInfo();
  const commands = useMemo(
    () => ({
      openMenu(at: Point, treeEntry?: Entry) {
        const isOnRow = treeEntry || currentSelection.get().entries.size > 0 || currentSelection.get().isInverted;
        showMenu(actionsFor(info, treeEntry), isOnRow ? ROW_GROUPS : ALL_GROUPS, at);
      },
      runKey(event: KeyboardEvent, treeEntry?: Entry) {
        const action = actionsFor(info, treeEntry).find(({ shortcut }) => shortcut && isShortcut(event, shortcut));
        if (action?.applies !== false) action?.run();
        return action !== undefined;
      },
    }),
    [info],
  );

  useEffect(() => {
    function handleKey(event: KeyboardEvent) {
      if (event.defaultPrevented || isOverlayOpen()) return;
      const editsText = isShortcut(event, "Mod+Z") || !(hasMod(event) || /^F\d+$/.test(event.key));
      if (isTextBox(event.target) && editsText) return;
      if (commands.runKey(event)) event.preventDefault();
    }
    addEventListener("keydown", handleKey);
    return () => removeEventListener("keydown", handleKey);
  }, [commands]);

  return <CommandsContext value={commands}>{children}</CommandsContext>;
}

function showMenu(actions: Action[], groups: readonly Action["group"][], anchor: Element | Point): void {
  const choices = actions
    .filter(({ applies = true }) => applies)
    .map((action) => ({ ...action, hint: action.shortcut && spellShortcut(action.shortcut) }));
  openMenu({ label: "Actions", anchor, groups: groups.map((name) => choices.filter(({ group }) => group === name)) });
}
