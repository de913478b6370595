import { nameOf, type RootedPath, toName } from "@treeline/shared/path";
import { chunksOf, forEachConcurrently } from "../../pacing.ts";
import type { Stat } from "../../storage/storage.ts";
import { checkName } from "./alone.ts";
import { type CheckContext, ROWS_PER_LOOK } from "./check-context.ts";
import { type CheckedRow, isChange } from "./checked-row.ts";
import { settleClashes } from "./clashes.ts";
import { identify } from "./entries.ts";
import { observeFolding } from "./folding.ts";

/** The storage works on one while the answer to another is gone through. */
const LOOKS_AT_ONCE = 3;

/** Checks the renames within one folder. Old and new names are looked up together, which saves round trips. */
export async function checkRenames(context: CheckContext, folder: RootedPath, rows: CheckedRow[]): Promise<void> {
  const { view, listings, signal, whenTaken } = context;
  const occupied = new Map<string, Stat>();
  await forEachConcurrently(chunksOf(rows, ROWS_PER_LOOK), LOOKS_AT_ONCE, async (chunk) => {
    const names = chunk.flatMap((row) => [nameOf(row.path), toName(row.name)]);
    const stats = await view.stat(folder, names, signal);
    chunk.forEach((row, index) => {
      if (identify(row, stats[2 * index]) && row.name === nameOf(row.path)) row.status = "unchanged";
      const occupant = stats[2 * index + 1];
      if (occupant) occupied.set(row.name, occupant);
    });
  });
  const moving = rows.filter(isChange);
  const listNames = () => listings.names(view, folder, signal);
  const keyOf = await observeFolding(context, folder, moving, occupied);
  await settleClashes(moving, { occupied, keyOf, listNames, whenTaken, checkName: (row) => checkName(view, row) });
}
