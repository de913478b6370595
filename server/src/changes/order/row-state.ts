import type { RowResult } from "@treeline/shared/api";
import { childOf, nameOf, PRIVATE_PREFIX, parentOf, toName } from "@treeline/shared/path";
import type { Address } from "../../storage/storage.ts";
import type { Counts } from "../row-pages.ts";
import type { Group, GroupRow, Place } from "./group.ts";
import type { Batch } from "./order.ts";

/** A row with a tag that no other row of any job has, from which its spare names are made. */
export interface TaggedRow {
  readonly row: GroupRow;
  readonly tag: string;
}

export function tagOf(jobId: string, batch: number, group: number, row: number): string {
  return `${jobId.slice(0, 12)}-${batch}-${group}-${row}`;
}

export function tagRows(jobId: string, position: number, batch: Batch): TaggedRow[] {
  return batch.flatMap(({ rows }, group) =>
    rows.map((row, index) => ({ row, tag: tagOf(jobId, position, group, index) })),
  );
}

export function addressAt({ row, tag }: TaggedRow, place: Place): Address {
  if (place === "source" || place === "target") return row[place];
  const name = place === "aside" ? `${shorten(nameOf(row.source))} (${tag})` : PRIVATE_PREFIX + tag;
  return childOf(parentOf(row.source), toName(name));
}

/** Fifty characters leave room for a tag in any name limit of 255 bytes. */
export function shorten(name: string): string {
  return Array.from(name).slice(0, 50).join("");
}

export function resultOf(row: GroupRow): RowResult {
  if (row.at !== row.goal) return "pending";
  if (row.error || row.at === "aside" || row.at === "temporary") return "failed";
  return row.at === "target" ? "done" : "skipped";
}

export function countResults(groups: readonly Group[]): Counts<RowResult> {
  const counts = { pending: 0, done: 0, failed: 0, skipped: 0 };
  for (const { rows } of groups) for (const row of rows) counts[resultOf(row)]++;
  return counts;
}
