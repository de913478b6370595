import { useSyncExternalStore } from "react";

/** A value that lives outside React, so that plain functions can read and set it. */
export interface Store<Value> {
  get(): Value;
  set(value: Value): void;
  subscribe(listener: () => void): () => void;
}

export function createStore<Value>(initial: Value): Store<Value> {
  let value = initial;
  const listeners = new Set<() => void>();
  return {
    get: () => value,
    set(next) {
      value = next;
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** A store that the browser keeps. A saved value that `isValid` refuses is ignored. */
export function createSavedStore<Value>(
  key: string,
  initial: Value,
  isValid = (saved: unknown): saved is Value => typeof saved === typeof initial,
  area: "localStorage" | "sessionStorage" = "localStorage",
): Store<Value> {
  const store = createStore(initial);
  const savedKey = `treeline:${document.baseURI}:${key}`;
  unlessRefused(() => {
    const saved: unknown = JSON.parse(window[area].getItem(savedKey) ?? "null");
    if (saved !== null && isValid(saved)) store.set(saved);
  });
  store.subscribe(() => unlessRefused(() => window[area].setItem(savedKey, JSON.stringify(store.get()))));
  return store;
}

export function useStore<Value>(store: Store<Value>): Value {
  return useSyncExternalStore(store.subscribe, store.get);
}

function unlessRefused(touchStorage: () => void): void {
  try {
    touchStorage();
  } catch {
    // Storage can be blocked, full or damaged. The value then lasts as long as the page.
  }
}
