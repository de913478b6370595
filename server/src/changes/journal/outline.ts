import { commonAncestor, isWithin, nameOf, parentOf } from "@treeline/shared/path";
import type { Address, Storage } from "../../storage/storage.ts";
import type { Change } from "../order/order.ts";
import type { Outline } from "./job-record.ts";

/** Up to this size a job claims only its own entries, so that a slow one does not hold up their neighbours. */
const FEW_ROWS = 32;

export function outlineOf(view: Storage, changes: readonly Change[]): Outline {
  const [first] = changes;
  const tops = view.mounts.map((mount) => mount.address);
  if (!first) return { action: "rename", folders: tops, claims: [] };

  const folderByTop = new Map<Address | undefined, Address>();
  for (const { source } of changes) {
    const parent = parentOf(source);
    const top = tops.find((address) => isWithin(parent, address));
    folderByTop.set(top, commonAncestor(folderByTop.get(top) ?? parent, parent));
  }
  const folders = [...folderByTop.values()];
  return {
    action: "rename",
    folders,
    claims: changes.length > FEW_ROWS ? folders : changes.flatMap(({ source, target }) => [source, target]),
    first: { source: first.source, name: nameOf(first.target) },
  };
}

export function overlap(a: Outline, b: Outline): boolean {
  return a.claims.some((one) => b.claims.some((other) => isWithin(one, other) || isWithin(other, one)));
}
