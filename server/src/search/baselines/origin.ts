import { ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { mountOf, pathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";

/**
 * Which folder a baseline is of, whatever is mounted today. It keeps the names of entries that are long gone, so it
 * shows only in a view that holds the whole root it was saved from, and not in a share or narrower root made since.
 */
export interface Origin {
  /** The address of the mount, as JSON. For the folder that only holds the mounts, a list of them all. */
  readonly root: string;
  /** The path from there, as JSON. */
  readonly folder: string;
}

/** The folder's path must hold no link. */
export function originOf(view: Storage, folder: RootedPath): Origin {
  const mount = mountOf(view, folder);
  if (!mount) return { root: everyMount(view), folder: JSON.stringify(ROOT) };
  return { root: JSON.stringify(mount.address), folder: JSON.stringify(rebase(folder, mount.path, ROOT)) };
}

/** Undefined if this view may not see the baseline. */
export function folderOf(view: Storage, { root, folder }: Origin): RootedPath | undefined {
  const address: Address | unknown[] = JSON.parse(root);
  if (Array.isArray(address)) return root === everyMount(view) ? ROOT : undefined;
  const top = pathOf(view, address);
  return top && rebase<RootedPath, RootedPath>(JSON.parse(folder), ROOT, top);
}

function everyMount({ mounts }: Storage): string {
  return JSON.stringify(mounts.map(({ path, address }) => [path, address]).sort());
}
