// Dialogs and menus. Their code is fetched when they are first needed, and one is open at a time.

import type { Entry, Selection as PlanSelection } from "@treeline/shared/api";
import { parentOf, type RootedPath } from "@treeline/shared/path";
import { type ComponentProps, Fragment, type ReactNode, useEffect } from "react";
import { Details } from "../features/details/details.tsx";
import { planSelectionOf } from "../files/selection.ts";
import type { Menu } from "../ui/menu.tsx";
import { createStore, useStore } from "../ui/store.ts";
import { showToast } from "../ui/toast.tsx";
import type { Action } from "./actions.ts";

const loadMenu = () => import("../ui/menu.tsx");
const loadRename = () => import("../features/rename/rename-dialog.tsx");

const current = createStore<{ element: ReactNode; key: number } | undefined>(undefined);
let opened = 0;

export function isOverlayOpen(): boolean {
  return current.get() !== undefined;
}

export function Overlay() {
  const overlay = useStore(current);
  // The first sign of use fetches the common ones, so that no key typed after F2 is lost.
  useEffect(() => {
    const controller = new AbortController();
    const preload = () => void Promise.allSettled([loadMenu(), loadRename()]);
    for (const type of ["pointerdown", "keydown"]) {
      addEventListener(type, preload, { once: true, capture: true, signal: controller.signal });
    }
    return () => controller.abort();
  }, []);
  return overlay && <Fragment key={overlay.key}>{overlay.element}</Fragment>;
}

export function openMenu(props: Omit<ComponentProps<typeof Menu>, "onClose">): void {
  show(loadMenu(), ({ Menu }, onClose) => <Menu {...props} onClose={onClose} />);
}

export function openRename(entry: Entry, afterClose: () => void): void {
  const onUseRules = () => openBulkRename(parentOf(entry.path), planSelectionOf({ paths: [entry.path] }), afterClose);
  show(loadRename(), ({ RenameDialog }, onClose) => <RenameDialog {...{ entry, onUseRules, onClose }} />, afterClose);
}

export function openBulkRename(folder: RootedPath, initial: PlanSelection, afterClose: () => void): void {
  show(
    import("../features/bulk-rename/index.ts"),
    ({ BulkRenameDialog }, onClose) => <BulkRenameDialog {...{ folder, initial, onClose }} />,
    afterClose,
  );
}

export function openActivity(): void {
  show(import("../features/activity/index.ts"), ({ ActivityPanel }, onClose) => <ActivityPanel onClose={onClose} />);
}

/** For a window too narrow for the pane. */
export function openDetails(): void {
  show(import("../ui/dialog.tsx"), ({ Dialog }, onClose) => (
    <Dialog title="Details" onClose={onClose}>
      <Details />
    </Dialog>
  ));
}

export function openKeyList(actions: Action[]): void {
  show(import("./key-list.tsx"), ({ KeyList }, onClose) => <KeyList actions={actions} onClose={onClose} />);
}

/** `afterClose` places the focus. Without it the focus returns to where it was. */
function show<Code>(
  code: Promise<Code>,
  render: (code: Code, close: () => void) => ReactNode,
  afterClose?: () => void,
) {
  const key = ++opened;
  function close() {
    if (current.get()?.key !== key) return;
    current.set(undefined);
    // The page behind is inert until the dialog has left it.
    setTimeout(() => isOverlayOpen() || afterClose?.());
  }
  code.then(
    (loaded) => key === opened && current.set({ element: render(loaded, close), key }),
    () => {
      const action = { label: "Reload", run: () => location.reload() };
      showToast({ message: "This part of the page did not load. The server may be down or updated.", action });
    },
  );
}
