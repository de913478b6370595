import type { RootedPath } from "@treeline/shared/path";
import { useEffect, useEffectEvent } from "react";
import { createStore } from "../ui/store.ts";

/** The folders that have rows in view, each once and sorted. It is set only when they change. */
export const foldersOnScreen = createStore<readonly RootedPath[]>([]);

const lists = new Set<RootedPath[]>();

export function useFoldersOnScreen(folders: RootedPath[]): void {
  const key = [...new Set(folders)].sort().join("\0");
  const enter = useEffectEvent(() => {
    lists.add(folders);
    publishSoon();
    return () => {
      lists.delete(folders);
      publishSoon();
    };
  });
  useEffect(() => (key ? enter() : undefined), [key]);
}

/** Waits, so that a folder in both a list's old rows and its new ones never seems to leave. */
function publishSoon(): void {
  queueMicrotask(() => {
    const folders = [...new Set([...lists].flat())].sort();
    if (folders.join("\0") !== foldersOnScreen.get().join("\0")) foldersOnScreen.set(folders);
  });
}
