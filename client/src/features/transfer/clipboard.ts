import type { Selection } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { createStore } from "../../ui/store.ts";

/** Entries on their way to another folder. */
export interface Cargo {
  select: Selection;
  /** What to call them: a quoted name, or a count. */
  label: string;
  /** The folder that holds them all, if one does. */
  from: RootedPath | undefined;
}

export type Transfer = "move" | "copy";

type Clipping = { cargo: Cargo; action: Transfer } | undefined;

const clipboard = createStore<Clipping>(undefined);
const otherTabs = new BroadcastChannel(`treeline:${document.baseURI}:clipboard`);
otherTabs.addEventListener("message", ({ data }: MessageEvent<Clipping>) => clipboard.set(data));

/** What was last cut or copied, in any tab that is open. */
export const clipping = clipboard.get;

export function setClipping(next: Clipping): void {
  clipboard.set(next);
  otherTabs.postMessage(next);
}
