// Unsaved text is kept by the tab, so that it outlasts a reload or a sign-in that has run out.

import type { RootedPath } from "@treeline/shared/path";

export interface Draft {
  text: string;
  /** The version that the edit began from. */
  version: string;
}

function keyOf(path: RootedPath): string {
  return `treeline:${document.baseURI}:draft:${path}`;
}

export function readDraft(path: RootedPath): Draft | undefined {
  try {
    const draft = JSON.parse(sessionStorage.getItem(keyOf(path)) ?? "null");
    return typeof draft?.text === "string" && typeof draft.version === "string" ? draft : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. */
export function keepDraft(path: RootedPath, draft: Draft | undefined): void {
  try {
    sessionStorage.removeItem(keyOf(path));
    if (draft) sessionStorage.setItem(keyOf(path), JSON.stringify(draft));
  } catch {
    // The storage is blocked or full. The browser still asks before the page is left.
  }
}
