import { hasCode, TreelineError } from "@treeline/shared/error";
import type { RootedPath } from "@treeline/shared/path";
import { mountOf } from "../../storage/address.ts";
import { isTransient } from "../../storage/failure.ts";
import { statPath } from "../../storage/stat-path.ts";
import type { RenameOptions, RenameOutcome, Storage } from "../../storage/storage.ts";

export interface Rename extends RenameOptions {
  readonly from: RootedPath;
  readonly to: RootedPath;
  /** Whether an earlier run may have begun it. */
  readonly mayHaveBegun: boolean;
  /** Whether the entry has left its old name, so that giving up would leave it without a proper one. */
  readonly mustPersist: boolean;
}

/** `declined` means that the signal was in time, and the entry is where it was. */
export type Outcome = ({ is: "done" } & RenameOutcome) | { is: "failed"; error: unknown } | { is: "declined" };

const ATTEMPTS = 3;
const DONE: Outcome = { is: "done", leftBehind: [] };

/**
 * Renames at most once, whatever is lost on the way: it looks before it tries again. Throws `unavailable` or `timeout`
 * if the storage is too far gone to tell, and then has to be called again with `mayHaveBegun`.
 */
export async function renameOnce(storage: Storage, rename: Rename): Promise<Outcome> {
  const { from, to, signal, mustPersist } = rename;
  let inDoubt = rename.mayHaveBegun;
  let lastError: unknown;
  for (let attempt = 0; ; attempt++) {
    const progress = inDoubt ? await progressOf(storage, rename) : "none";
    if (progress === "done") return DONE;
    if (progress === "none" && signal?.aborted) return { is: "declined" };
    if (attempt === ATTEMPTS) {
      if (progress === "partial" || mustPersist) throw lastError;
      return { is: "failed", error: lastError };
    }
    try {
      return { is: "done", ...(await storage.rename(from, to, rename)) };
    } catch (error) {
      if (signal?.aborted && error === signal.reason) return { is: "declined" };
      // The first request may have been slow rather than lost, and have overtaken the second.
      const wasOvertaken = inDoubt && hasCode(error, "not_found", "exists");
      if (wasOvertaken && (await progressOf(storage, rename)) === "done") return DONE;
      if (!isTransient(error)) return { is: "failed", error };
      inDoubt = true;
      lastError = error;
    }
  }
}

/** Any state but "the entry is at the new name only" counts as none, and is left to the rename to refuse. */
async function progressOf(storage: Storage, rename: Rename): Promise<"none" | "partial" | "done"> {
  if (!mountOf(storage, rename.from)?.capabilities.atomicRename)
    return (await rename.ledger.read()) ? "partial" : "none";
  // In this order, a rename that lands between the two looks is seen as done.
  const isAtOldName = await isAt(storage, rename.from, rename);
  return !isAtOldName && (await isAt(storage, rename.to, rename)) ? "done" : "none";
}

async function isAt(storage: Storage, path: RootedPath, { expected }: Rename): Promise<boolean> {
  try {
    const found = await statPath(storage, path);
    return found?.kind === expected.kind && (expected.identity === null || found.identity === expected.identity);
  } catch (error) {
    if (!(error instanceof TreelineError) || isTransient(error)) throw error;
    return false;
  }
}
