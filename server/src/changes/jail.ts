// Callers get views, which hide private entries. Changes need those, so they work on the storage behind the view.

import { TreelineError } from "@treeline/shared/error";
import { pathOf } from "../storage/address.ts";
import type { Address, Storage } from "../storage/storage.ts";

/** Equal for views whose paths mean the same. */
export function viewKey(view: Storage): string {
  return JSON.stringify(view.mounts.map((mount) => [mount.path, mount.address]));
}

/** The root of a view that was narrowed from the storage. Undefined for a view of all of it. */
export function jailOf(storage: Storage, view: Storage): Address | undefined {
  return viewKey(view) === viewKey(storage) ? undefined : view.mounts[0]?.address;
}

/** The folder at that address as a jail of its own. Fails with `stale` if a link has taken its place. */
export async function openJail(storage: Storage, jail: Address | undefined): Promise<Storage> {
  if (!jail) return storage;
  const path = pathOf(storage, jail);
  const narrowed = path && (await storage.narrow(path));
  if (narrowed?.mounts[0]?.address === jail) return narrowed;
  throw new TreelineError("stale", "The folder has been moved or replaced meanwhile.");
}
