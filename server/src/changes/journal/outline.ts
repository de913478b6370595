import { commonAncestor, isWithin, parentOf } from "@treeline/shared/path";
import { pathOf, writablePathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";
import type { Change } from "../order/change.ts";
import type { Outline } from "./job-record.ts";

/** Up to this size a job claims only its own entries, so that a slow one does not hold up their neighbours. */
const FEW_ROWS = 32;

export function outlineOf(
  view: Storage,
  changes: readonly Change[],
  about: Pick<Outline, "action" | "actor" | "jail">,
): Outline {
  const main = mainChanges(changes);
  const first = main[0]?.op === "folder" ? main.at(-1) : main[0];
  if (!first)
    return { ...about, entries: 0, folders: view.mounts.map((mount) => mount.address), claims: [], reads: [] };

  const changed = changes.flatMap(({ op, source, target }) => (op === "move" ? [source, target] : target));
  const copied = changes.flatMap(({ op, source }) => (op === "copy" ? source : []));
  const [changedFolders, copiedFolders] = [foldersAround(view, changed), foldersAround(view, copied)];
  const isSmall = changes.length <= FEW_ROWS;
  return {
    ...about,
    entries: main.length,
    folders: [...changedFolders, ...copiedFolders],
    claims: isSmall ? changed : changedFolders,
    reads: isSmall ? copied : copiedFolders,
    first: { op: first.op, source: first.source, target: first.target },
  };
}

/** Those that the job is about, without the folders and the replaced entries that only make way for them. */
function mainChanges(changes: readonly Change[]): readonly Change[] {
  const own = changes.filter(({ op }) => op !== "folder" && op !== "prune" && op !== "trash" && op !== "restore");
  if (own.length > 0) return own;
  const [trashed, restored] = [
    changes.filter(({ op }) => op === "trash"),
    changes.filter(({ op }) => op === "restore"),
  ];
  if (trashed.length > restored.length) return trashed;
  return restored.length > 0 ? restored : changes;
}

/** For each location, the deepest folder that holds those of the entries that lie in it. */
function foldersAround({ mounts }: Storage, entries: readonly Address[]): Address[] {
  const folders = new Map<unknown, Address>();
  for (const entry of entries) {
    const parent = parentOf(entry);
    const mount = mounts.find(({ address }) => isWithin(parent, address));
    folders.set(mount, commonAncestor(folders.get(mount) ?? parent, parent));
  }
  return [...folders.values()];
}

export function overlap(a: Outline, b: Outline): boolean {
  return touch(a.claims, [...b.claims, ...b.reads]) || touch(a.reads, b.claims);
}

function touch(some: readonly Address[], others: readonly Address[]): boolean {
  return some.some((one) => others.some((other) => isWithin(one, other) || isWithin(other, one)));
}

/** Whether all that the job does can be done on this storage. */
export function isWorkable(storage: Storage, { claims, reads, jail }: Outline): boolean {
  const isSeen = [...reads, ...(jail ? [jail] : [])].every((address) => pathOf(storage, address));
  return !storage.readOnly && isSeen && claims.every((claim) => writablePathOf(storage, claim));
}
