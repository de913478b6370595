import { hasCode } from "@treeline/shared/error";
import { nameOf, parentOf, type RootedPath } from "@treeline/shared/path";
import type { Stat, Storage } from "./storage.ts";

/** The root has no parent to be looked up in. */
const ROOT_STAT: Stat = { kind: "directory", size: null, mtime: null, identity: null, revision: null };

/** Looks at one path as `lstat` does. Null if it, or a folder on the way to it, does not exist. */
export async function statPath(view: Storage, path: RootedPath, signal?: AbortSignal): Promise<Stat | null> {
  if (path === "/") return ROOT_STAT;
  try {
    const [stat] = await view.stat(parentOf(path), [nameOf(path)], signal);
    return stat ?? null;
  } catch (error) {
    if (hasCode(error, "not_found", "not_a_directory")) return null;
    throw error;
  }
}
