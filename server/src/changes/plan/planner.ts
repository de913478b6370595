// From what was asked for to rows that are still unchecked.

import type { PlanRequest, RenamePlanRequest, Selection } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { parentOf, type RootedPath } from "@treeline/shared/path";
import { relativePathFrom } from "@treeline/shared/pathname";
import type { Listings } from "../../listing/listings.ts";
import { mapPaced } from "../../pacing.ts";
import { mountOf } from "../../storage/address.ts";
import type { Storage } from "../../storage/storage.ts";
import { type CheckedRow, markSkipped, newArrival, newRow } from "../check/checked-row.ts";
import { realEntry } from "../real-entry.ts";
import { propose } from "../rules/propose.ts";
import { selectCandidates } from "../select/select.ts";
import type { HeldItem, Trash } from "../trash/trash.ts";
import type { PlanStore } from "./plan-store.ts";
import type { Candidate } from "./proposal.ts";

export interface Planning {
  readonly view: Storage;
  readonly listings: Listings;
  readonly store: PlanStore;
  readonly trash: Trash;
  readonly signal: AbortSignal;
}

export interface Draft {
  readonly rows: CheckedRow[];
  /** How many folders the search for entries could not read. */
  readonly unreadable?: number;
}

export async function draftPlan(planning: Planning, request: PlanRequest): Promise<Draft> {
  const { view, trash } = planning;
  switch (request.action) {
    case "rename": {
      const { candidates, unreadable } = await findCandidates(planning, request);
      return { rows: await renameRows(planning, candidates, request), unreadable };
    }
    case "move":
    case "copy":
      return forSelected(planning, request.select, request.action, { into: request.into });
    case "trash":
      return forSelected(planning, request.select, "trash", {});
    case "attributes": {
      const { mode, mtime, select } = request;
      if (mode === undefined && !mtime) throw new TreelineError("invalid_input", 'Give a "mode", an "mtime" or both.');
      return forSelected(planning, select, "attributes", {
        attributes: { mode, mtime: mtime ? Date.parse(mtime) : undefined },
      });
    }
    case "restore":
      return { rows: await mapPaced(await trash.require(view, request.items), restoreRow) };
    case "erase":
      return { rows: await mapPaced(await trash.require(view, request.items), eraseRow) };
    case "mkdir":
      return { rows: await folderRows(request.paths) };
    case "link":
      return { rows: [await linkRow(view, request.path, request.target)] };
  }
}

export async function renameRows(
  planning: Planning,
  candidates: readonly Candidate[],
  { rules, overrides }: Pick<RenamePlanRequest, "rules" | "overrides">,
): Promise<CheckedRow[]> {
  const proposals = await propose(planning, candidates, rules, overrides, planning.signal);
  return mapPaced(proposals, ({ path, mapped, kind, name, skip }) => {
    const row = newRow("move", path, { mapped, kind, name });
    if (skip !== undefined) markSkipped(row, skip);
    return row;
  });
}

export function folderRows(paths: readonly RootedPath[]): Promise<CheckedRow[]> {
  return mapPaced(paths, (path) => newArrival("folder", path, { kind: "directory" }));
}

function restoreRow({ path, kind, address }: HeldItem): CheckedRow {
  return newArrival("restore", path, { kind, held: address });
}

export function eraseRow({ path, kind, address }: HeldItem): CheckedRow {
  return newRow("erase", path, { kind, held: address });
}

async function forSelected(
  { view, signal }: Planning,
  selection: Selection,
  op: CheckedRow["op"],
  common: Pick<CheckedRow, "into" | "attributes">,
): Promise<Draft> {
  const { candidates, unreadable } = await selectCandidates(view, selection, signal);
  return { rows: await mapPaced(candidates, ({ path, kind }) => newRow(op, path, { ...common, kind })), unreadable };
}

/** The text is relative, so the link holds no host path and survives a rename of the folder around both. */
async function linkRow(view: Storage, path: RootedPath, target: RootedPath): Promise<CheckedRow> {
  if (mountOf(view, path) !== mountOf(view, target)) {
    throw new TreelineError("invalid_input", "A symlink can lead only to an entry in its own location.");
  }
  const [folder, entry] = await Promise.all([realEntry(view, parentOf(path)), realEntry(view, target)]);
  return newArrival("link", path, { kind: "symlink", text: relativePathFrom(entry.path, folder.path) });
}

async function findCandidates(
  { view, store, signal }: Planning,
  { select, mapping, entriesOf }: RenamePlanRequest,
): Promise<{ candidates: readonly Candidate[]; unreadable: number }> {
  if ([select, mapping, entriesOf].filter((source) => source !== undefined).length !== 1) {
    throw new TreelineError("invalid_input", 'A plan needs exactly one of "select", "mapping" and "entriesOf".');
  }
  if (select) return selectCandidates(view, select, signal);
  if (mapping) {
    return { candidates: mapping.map(({ path, kind, name }) => ({ path, kind, mapped: name })), unreadable: 0 };
  }
  const earlier = await store.open(view, entriesOf ?? "");
  const candidates: Candidate[] = [];
  for await (const page of store.pages(earlier)) {
    for (const { path, kind, mapped } of page) candidates.push({ path, kind, mapped });
  }
  return { candidates, unreadable: earlier.unreadable };
}
