import { ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { mountOf, pathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";

/**
 * Which folder a baseline is of, whatever is mounted today. It keeps the names of entries that are long gone, so it
 * shows only to its owner and to callers who see everything, and only while the root that it was saved from is served.
 */
export interface Origin {
  /** The address of the mount, as JSON. For the folder that only holds the mounts, a list of them all. */
  readonly root: string;
  /** The path from there, as JSON. */
  readonly folder: string;
  readonly owner: string;
}

export interface Viewpoint {
  readonly view: Storage;
  /** The user, if their root is a subfolder, whose address may later be another's. Empty for whoever sees it all. */
  readonly owner: string;
}

/** The folder's path must hold no link. */
export function originOf({ view, owner }: Viewpoint, folder: RootedPath): Origin {
  const mount = mountOf(view, folder);
  if (!mount) return { root: everyMount(view), folder: JSON.stringify(ROOT), owner };
  return { root: JSON.stringify(mount.address), folder: JSON.stringify(rebase(folder, mount.path, ROOT)), owner };
}

/** Undefined if this view may not see the baseline. */
export function folderOf({ view, owner }: Viewpoint, origin: Origin): RootedPath | undefined {
  if (owner !== "" && owner !== origin.owner) return undefined;
  const { root, folder } = origin;
  const address: Address | unknown[] = JSON.parse(root);
  if (Array.isArray(address)) return root === everyMount(view) ? ROOT : undefined;
  const top = pathOf(view, address);
  return top && rebase<RootedPath, RootedPath>(JSON.parse(folder), ROOT, top);
}

function everyMount({ mounts }: Storage): string {
  return JSON.stringify(mounts.map(({ path, address }) => [path, address]).sort());
}
