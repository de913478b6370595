import { childOf, PRIVATE_PREFIX, parentOf, toName } from "@treeline/shared/path";
import { failure, isTransient, isUnsupported } from "../../../storage/failure.ts";
import { statPath } from "../../../storage/stat-path.ts";
import type { Address } from "../../../storage/storage.ts";
import { isAsExpected } from "../../../storage/writing.ts";
import { removeTree } from "../copy/remove-tree.ts";
import { DONE, type Outcome } from "../outcome.ts";
import type { Task } from "../run.ts";
import { copy, move } from "./relocate.ts";

/** Copies the file into the trash, and then gives it the new content in one step. It has its name all along. */
export async function overwrite(task: Task): Promise<Outcome> {
  const { run, row, from, to } = task;
  const isDone = task.mayHaveBegun && !(await look(task, from));
  if (isDone) row.backup = await run.bins.find(to, task.tag);
  const outcome = isDone ? DONE : await backUpAndReplace(task);
  const result = outcome.is === "done" && (await look(task, to));
  if (result) row.result = { size: result.size, mtime: result.mtime };
  return outcome;
}

async function backUpAndReplace(task: Task): Promise<Outcome> {
  const { run, row, tag, to, mayHaveBegun } = task;
  async function copyTo(item: Address): Promise<Outcome> {
    const old = { ...row, identity: row.replaces?.identity ?? null };
    const outcome = await copy({ ...task, row: old, tag: `${tag}-old`, from: to, to: item });
    if (outcome.is === "done") row.backup = item;
    return outcome;
  }
  const begun = mayHaveBegun && (await run.bins.find(to, tag));
  const backedUp = begun ? await copyTo(begun) : await run.bins.put(to, tag, copyTo);
  if (backedUp.is !== "done") return backedUp;
  try {
    return await replace(task);
  } catch (error) {
    // The backup is of no use if the file is known to be untouched.
    if (row.backup && !mayHaveBegun && !isTransient(error) && (await look(task, to))) {
      await removeTree(run.reach.spot(row.backup));
      row.backup = undefined;
    }
    throw error;
  }
}

/** The source goes last, so that its absence tells recovery that all is done. */
async function replace(task: Task): Promise<Outcome> {
  const { run, row, tag, from, to } = task;
  const expected = row.replaces ?? row;
  // An earlier version in the trash may lie on another device.
  const beside = parentOf(from) === parentOf(to) ? from : childOf(parentOf(to), toName(`${PRIVATE_PREFIX}${tag}-new`));
  const newContent = { ...task, row: { ...row, identity: null }, tag: `${tag}-new` };
  const brought = beside === from ? DONE : await copy({ ...newContent, to: beside });
  if (brought.is !== "done") return brought;

  const { storage, ...paths } = await run.reach.pair(beside, to);
  try {
    await storage.replace(paths.from, paths.to, expected).catch(async (error) => {
      if (!isUnsupported(error)) throw error;
      // Without an atomic replace the name is free for a moment. The old content is safe in the trash by now.
      const found = await look(task, to);
      if (found && !isAsExpected(found, expected)) throw failure("stale", "replace", paths.to);
      if (found) await storage.remove(paths.to, expected);
      const moved = await move({ ...newContent, tag: `${tag}-last`, from: beside, signal: undefined });
      if (moved.is === "failed") throw moved.error;
    });
  } catch (error) {
    if (beside !== from && !isTransient(error)) await removeTree(run.reach.spot(beside));
    throw error;
  }
  await removeTree(run.reach.spot(from));
  return DONE;
}

function look({ run }: Task, address: Address) {
  const { storage, path } = run.reach.spot(address);
  return statPath(storage, path);
}
