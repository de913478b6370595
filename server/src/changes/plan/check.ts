import type { WhenTaken } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type { RootedPath } from "@treeline/shared/path";
import {
  byteLength,
  childOf,
  isTooLong,
  nameOf,
  nameProblem,
  parentOf,
  ROOT,
  rebase,
  toName,
} from "@treeline/shared/path";
import { chunksOf, forEachConcurrently, forEachPaced, groupPaced } from "../../pacing.ts";
import { mountOf } from "../../storage/address.ts";
import { failure, isTransient } from "../../storage/failure.ts";
import type { Mount, Stat, Storage } from "../../storage/storage.ts";
import type { CheckContext } from "./check-context.ts";
import { type CheckedRow, isChange, markConflict } from "./checked-row.ts";
import { settleClashes } from "./clashes.ts";
import { observeFolding } from "./folding.ts";

const ROWS_PER_LOOK = 2000;

/** Settles the status of every row against the storage as it is now. Changes nothing there. */
export async function checkRows(context: CheckContext, rows: CheckedRow[], whenTaken: WhenTaken): Promise<void> {
  await forEachPaced(rows, (row) => checkAlone(context.view, row));
  const byMount = await groupPaced(rows.filter(isChange), (row) => mountOf(context.view, row.path));
  await forEachConcurrently(byMount, byMount.size, async ([mount, mounted]) => {
    if (!mount) return;
    await forEachFolder(mount, mounted, (folder, siblings) => resolveFolder(context, folder, siblings));
    await forEachFolder(mount, mounted, (folder, siblings) => checkFolder(context, mount, folder, siblings, whenTaken));
  });
}

function checkAlone(view: Storage, row: CheckedRow): void {
  if (!isChange(row)) return;
  const mount = mountOf(view, row.path);
  const isTop = row.path === "/" || row.path === mount?.path;
  // A path that was only named is looked at even so, since it may name nothing.
  if (row.path !== "/" && row.name === nameOf(row.path) && (row.kind || isTop)) row.status = "unchanged";
  else if (isTop) markConflict(row, "forbidden", `${row.path === "/" ? "The root" : "A location"} cannot be renamed.`);
  else if (!mount) markFailure(row, failure("not_found", "check", row.path));
  else if (mount.readOnly) markFailure(row, failure("read_only", "check", row.path));
  else checkName(mount, row);
}

function checkName(mount: Mount, row: CheckedRow): void {
  const problem = nameProblem(row.name, mount.capabilities.maxNameBytes) ?? lengthProblem(mount, row);
  if (problem) markConflict(row, "invalid_input", problem);
}

function lengthProblem({ path: top, capabilities: { maxPathBytes } }: Mount, row: CheckedRow): string | undefined {
  const target = childOf(parentOf(row.path), toName(row.name));
  const exceedsStorage = target.length * 3 > maxPathBytes && byteLength(rebase(target, top, ROOT)) > maxPathBytes;
  return exceedsStorage || isTooLong(target) ? "The new path would be longer than this storage allows." : undefined;
}

/** A folder that cannot be read makes conflicts of its rows. A storage that does not answer fails the whole check. */
async function forEachFolder(
  mount: Mount,
  rows: CheckedRow[],
  visit: (folder: RootedPath, siblings: CheckedRow[]) => Promise<void>,
): Promise<void> {
  const folders = await groupPaced(rows.filter(isChange), (row) => row.realFolder ?? parentOf(row.path));
  await forEachConcurrently(folders, mount.capabilities.concurrency, async ([folder, siblings]) => {
    try {
      await visit(folder, siblings);
    } catch (error) {
      if (!(error instanceof TreelineError) || isTransient(error)) throw error;
      for (const row of siblings) markFailure(row, error);
    }
  });
}

/** Rows are ordered and recorded by their real paths, or a link to a folder would hide a clash. */
async function resolveFolder({ view, signal }: CheckContext, folder: RootedPath, rows: CheckedRow[]): Promise<void> {
  const realFolder = (await view.realPath?.(folder, signal)) ?? folder;
  if (realFolder !== folder) for (const row of rows) row.realFolder = realFolder;
}

async function checkFolder(
  context: CheckContext,
  mount: Mount,
  folder: RootedPath,
  rows: CheckedRow[],
  whenTaken: WhenTaken,
): Promise<void> {
  const { view, listings, signal } = context;
  const occupied = new Map<string, Stat>();
  for (const chunk of chunksOf(rows, ROWS_PER_LOOK)) {
    const stats = await view.stat(
      folder,
      chunk.flatMap((row) => [nameOf(row.path), toName(row.name)]),
      signal,
    );
    chunk.forEach((row, index) => {
      checkSource(row, stats[2 * index]);
      const occupant = stats[2 * index + 1];
      if (occupant) occupied.set(row.name, occupant);
    });
  }
  const moving = rows.filter(isChange);
  const listNames = () => listings.names(view, folder, signal);
  const keyOf = await observeFolding(context, mount, folder, moving, occupied);
  await settleClashes(moving, { occupied, keyOf, listNames, whenTaken, checkName: (row) => checkName(mount, row) });
}

function checkSource(row: CheckedRow, found: Stat | null | undefined): void {
  const source = found?.twin && row.kind === found.twin.kind ? found.twin : found;
  if (!source) {
    markFailure(row, failure("not_found", "check", row.path));
  } else if (source.twin && !row.kind) {
    markConflict(row, "conflict", `"${nameOf(row.path)}" is both a file and a folder. Say which by its kind.`);
  } else if ((row.kind && row.kind !== source.kind) || (row.identity && row.identity !== source.identity)) {
    markFailure(row, failure("stale", "check", row.path));
  } else {
    row.kind = source.kind;
    row.identity = source.identity;
    if (row.name === nameOf(row.path)) row.status = "unchanged";
  }
}

function markFailure(row: CheckedRow, error: TreelineError): void {
  markConflict(row, error.code, error.message);
}
