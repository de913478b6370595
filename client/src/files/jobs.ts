import type { Job } from "@treeline/shared/api";
import { childOf, parentOf, toName } from "@treeline/shared/path";
import { formatNumber } from "../ui/format.ts";
import { showToast } from "../ui/toast.tsx";
import { getJson, isProblem, messageOf, sendJson } from "./api.ts";
import { announceChange, holdReloads, type Move } from "./changes.ts";
import { describeOutcome, describeProgress, JOB_WORDS } from "./job-words.ts";

const POLL_MS = { first: 50, longest: 500 };
/** A job outlives a restart of the server, so a failed look at it is repeated. */
const LOOKS_WITHOUT_ANSWER = 60;

/** What this tab did and can still undo, oldest first. Each is the ids of its jobs, of which an upload has many. */
let undoable: (readonly string[])[] = [];

export function isFinished(job: Job): boolean {
  return job.state !== "queued" && job.state !== "running";
}

export function isUndoable(job: Job): boolean {
  return isFinished(job) && job.counts.done > 0 && job.action !== "erase" && !job.undoneBy;
}

/** Shows a job's progress, brings the page up to date when it ends, and offers to undo it. Never rejects. */
export async function followJob(started: Job): Promise<Job> {
  let job = started;
  try {
    job = await awaitEnd(started, showProgress);
    showOutcome(describeOutcome(job), isUndoable(job) && !job.undoOf ? [job.id] : [], job.state === "failed");
  } catch (error) {
    showToast({ message: `The job's progress is unknown. ${messageOf(error)}`, lasting: true });
  }
  announceChange(moveOf(job));
  return job;
}

/** Says what was done, and offers to undo these jobs as one. */
export function showOutcome(message: string, jobIds: readonly string[], lasting = false): void {
  if (jobIds.length > 0) undoable.push(jobIds);
  const action = jobIds.length > 0 ? { label: "Undo", run: () => undoOrExplain(jobIds) } : undefined;
  showToast({ message, action, lasting });
}

/** Undoes jobs that were made in this order. Rejects if the server refuses one, as it does with `conflict`. */
export async function undoJobs(ids: readonly string[], options: { skipConflicts?: boolean } = {}): Promise<void> {
  const start = (id: string) => sendJson<Job>("POST", `jobs/${id}/undo`, options);
  const [only] = ids;
  undoable = undoable.filter((others) => !others.every((id) => ids.includes(id)));
  if (only && ids.length === 1) return void (await holdReloads(start(only).then(followJob)));
  try {
    for (const [index, id] of ids.toReversed().entries()) {
      showToast({ message: `Undoing… ${formatNumber(index)} of ${formatNumber(ids.length)}`, lasting: true });
      const job = await awaitEnd(await start(id));
      if (job.state !== "done") throw new Error(job.detail ?? "It was cancelled.");
    }
    showToast({ message: `Undone: ${formatNumber(ids.length)} uploads` });
  } finally {
    announceChange();
  }
}

export function undoLatest(): void {
  const ids = undoable.at(-1);
  if (ids) undoOrExplain(ids);
  else showToast({ message: "Nothing to undo in this tab. Earlier changes are in Activity." });
}

function undoOrExplain(ids: readonly string[]): void {
  undoJobs(ids).catch((error) => {
    const action = { label: "Retry", run: () => undoOrExplain(ids) };
    showToast({ message: `Not undone. ${messageOf(error)}`, action, lasting: true });
  });
}

async function awaitEnd(started: Job, onProgress?: (job: Job) => void): Promise<Job> {
  let job = started;
  for (let delay = POLL_MS.first; !isFinished(job); delay = Math.min(delay * 2, POLL_MS.longest)) {
    if (delay > POLL_MS.first) onProgress?.(job);
    job = await lookAgain(job, delay);
  }
  return job;
}

async function lookAgain(job: Job, delay: number): Promise<Job> {
  for (let look = 1; ; look++) {
    await new Promise((resolve) => setTimeout(resolve, look === 1 ? delay : POLL_MS.longest));
    try {
      return await getJson<Job>(`jobs/${job.id}`);
    } catch (error) {
      if (look === LOOKS_WITHOUT_ANSWER || !isProblem(error, "unavailable", "timeout")) throw error;
    }
  }
}

function showProgress(job: Job): void {
  const cancel = () =>
    sendJson("POST", `jobs/${job.id}/cancel`).catch((error) => showToast({ message: messageOf(error), lasting: true }));
  showToast({
    message: `${job.undoOf ? "Undoing" : JOB_WORDS[job.action].doing}… ${describeProgress(job)}`,
    action: { label: "Cancel", run: cancel },
    lasting: true,
  });
}

/** Where a job of one row took its entry. */
function moveOf(job: Job): Move | undefined {
  const { action, state, entries, first } = job;
  const hasMovedOne = state === "done" && entries === 1;
  if (!first || !hasMovedOne || (action !== "rename" && action !== "move")) return undefined;
  return { from: first.path, to: childOf(first.into ?? parentOf(first.path), toName(first.name)) };
}
