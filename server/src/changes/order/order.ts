import type { EntryKind } from "@treeline/shared/api";
import { forEachPaced, groupPaced } from "../../pacing.ts";
import type { Address } from "../../storage/storage.ts";
import type { Group, GroupRow } from "./group.ts";

/** A checked row that is to run. */
export interface Change {
  readonly source: Address;
  readonly target: Address;
  readonly kind: EntryKind;
  readonly identity: string | null;
  /** The source of the change that has to give up the target first. */
  readonly after: Address | undefined;
}

/** Groups that do not touch each other. A batch settles, in one wave or a few, before the next begins. */
export type Batch = readonly Group[];

/** Bounds what is written for each wave, and looked at again after a crash. */
const ROWS_PER_BATCH = 2000;

/** Children come before their parents, so every address is still true when its turn comes. */
export async function orderIntoBatches(changes: readonly Change[]): Promise<Batch[]> {
  const byDepth = await groupPaced(await linkIntoGroups(changes), (group) => depthOf(group.rows[0]?.source ?? ""));
  return [...byDepth].sort(([a], [b]) => b - a).flatMap(([, groups]) => intoBatches(groups));
}

async function linkIntoGroups(changes: readonly Change[]): Promise<Group[]> {
  const followers = new Map<Address, Change>();
  await forEachPaced(changes, (change) => change.after && followers.set(change.after, change));

  function takeFrom(first: Change): GroupRow[] {
    const rows: GroupRow[] = [];
    for (let next: Change | undefined = first; next; next = followers.get(next.source)) {
      const { source, target, kind, identity, after } = next;
      if (after) followers.delete(after);
      rows.push({ source, target, kind, identity, at: "source", goal: "target" });
    }
    return rows;
  }

  const groups: Group[] = [];
  await forEachPaced(changes, (change) => change.after ?? groups.push({ rows: takeFrom(change), cycle: false }));
  // What no free end leads to goes round in a circle.
  await forEachPaced(followers.values(), (change) => groups.push({ rows: takeFrom(change), cycle: true }));
  return groups;
}

function intoBatches(groups: readonly Group[]): Batch[] {
  const batches: Group[][] = [];
  let room = 0;
  for (const group of groups) {
    if (room < group.rows.length) {
      batches.push([]);
      room = ROWS_PER_BATCH;
    }
    batches.at(-1)?.push(group);
    room -= group.rows.length;
  }
  return batches;
}

function depthOf(address: string): number {
  let depth = 0;
  for (let slash = address.indexOf("/"); slash >= 0; slash = address.indexOf("/", slash + 1)) depth++;
  return depth;
}
