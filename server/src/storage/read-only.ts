import { failure } from "./failure.ts";
import type { Storage } from "./storage.ts";

/** Operations are passed on one by one, so that a new one that changes something is not let through by default. */
export function makeReadOnly(storage: Storage): Storage {
  return {
    mounts: storage.mounts.map((mount) => ({ ...mount, readOnly: true })),
    readOnly: true,
    list: storage.list.bind(storage),
    stat: storage.stat.bind(storage),
    open: storage.open.bind(storage),
    rename: (from) => Promise.reject(failure("read_only", "rename", from)),
    close: storage.close.bind(storage),
    realPath: storage.realPath?.bind(storage),
    stamp: storage.stamp?.bind(storage),
    walk: storage.walk?.bind(storage),
  };
}
