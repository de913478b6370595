import { parentOf } from "@treeline/shared/path";
import { isCrossDevice } from "../../../storage/failure.ts";
import type { Address } from "../../../storage/storage.ts";
import { carry, resumeCarrying } from "../copy/carry.ts";
import type { Outcome } from "../outcome.ts";
import { renameTask } from "../rename-once.ts";
import type { Task } from "../run.ts";

/** A rename wherever one is possible. */
export async function move(task: Task): Promise<Outcome> {
  const mayBeCarrying = task.mayHaveBegun && parentOf(task.from) !== parentOf(task.to);
  const resumed = mayBeCarrying ? await resumeCarrying(task, "move") : undefined;
  const outcome = resumed ?? (await renameTask(task));
  return outcome.is === "failed" && isCrossDevice(outcome.error) ? carry(task, "move") : outcome;
}

export async function copy(task: Task): Promise<Outcome> {
  return (task.mayHaveBegun && (await resumeCarrying(task, "copy"))) || carry(task, "copy");
}

export async function trash(task: Task): Promise<Outcome> {
  const { run, row, tag, from } = task;
  async function renameTo(item: Address): Promise<Outcome> {
    const outcome = await renameTask({ ...task, to: item });
    if (outcome.is === "done") row.target = item;
    return outcome;
  }
  const begun = task.mayHaveBegun && (await run.bins.find(from, tag));
  return begun ? renameTo(begun) : run.bins.put(from, tag, renameTo);
}
