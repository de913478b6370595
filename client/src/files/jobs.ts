import type { Job } from "@treeline/shared/api";
import { childOf, nameOf, parentOf, toName } from "@treeline/shared/path";
import { formatCount, formatNumber } from "../ui/format.ts";
import { showToast } from "../ui/toast.tsx";
import { getJson, isProblem, messageOf, sendJson } from "./api.ts";
import { announceChange, type Move } from "./changes.ts";
import { visibleName, visibleText } from "./visible-name.ts";

const POLL_MS = { first: 50, longest: 500 };
/** A job outlives a restart of the server, so a failed look at it is repeated. */
const LOOKS_WITHOUT_ANSWER = 60;

/** This tab's jobs that can still be undone, oldest first. */
let undoable: Job[] = [];

export function isFinished(job: Job): boolean {
  return job.state !== "queued" && job.state !== "running";
}

/** Shows a job's progress, brings the page up to date when it ends, and offers to undo it. Never rejects. */
export async function followJob(started: Job): Promise<Job> {
  let job = started;
  try {
    for (let delay = POLL_MS.first; !isFinished(job); delay = Math.min(delay * 2, POLL_MS.longest)) {
      if (delay > POLL_MS.first) showProgress(job);
      job = await lookAgain(job, delay);
    }
    showOutcome(job);
  } catch (error) {
    showToast({ message: `The job's progress is unknown. ${messageOf(error)}`, lasting: true });
  }
  announceChange(moveOf(job));
  return job;
}

/** Starts the undo and follows it. Rejects if the server refuses, as it does with `conflict`. */
export async function undoJob(job: Job, options: { skipConflicts?: boolean } = {}): Promise<Job> {
  const undoing = await sendJson<Job>("POST", `jobs/${job.id}/undo`, options);
  undoable = undoable.filter(({ id }) => id !== job.id);
  return followJob(undoing);
}

export function undoLatest(): void {
  const job = undoable.at(-1);
  if (job) undoOrExplain(job);
  else showToast({ message: "Nothing to undo in this tab. Earlier changes are in Activity." });
}

function undoOrExplain(job: Job): void {
  undoable = undoable.filter(({ id }) => id !== job.id);
  undoJob(job).catch((error) => {
    const action = { label: "Retry", run: () => undoOrExplain(job) };
    showToast({ message: `Not undone. ${messageOf(error)}`, action, lasting: true });
  });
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
    message: `${job.undoOf ? "Undoing" : "Renaming"}… ${formatNumber(job.done)} of ${formatNumber(job.total)}`,
    action: { label: "Cancel", run: cancel },
    lasting: true,
  });
}

function showOutcome(job: Job): void {
  const canUndo = job.counts.done > 0 && !job.undoOf;
  if (canUndo) undoable.push(job);
  showToast({
    message: describeOutcome(job),
    action: canUndo ? { label: "Undo", run: () => undoOrExplain(job) } : undefined,
    lasting: job.state === "failed",
  });
}

function describeOutcome(job: Job): string {
  const move = moveOf(job);
  const back = job.undoOf ? " back" : "";
  if (move) return `Renamed “${visibleName(nameOf(move.from))}”${back} to “${visibleName(nameOf(move.to))}”`;
  const renamed = `Renamed ${formatCount(job.counts.done, "entry", "entries")}${back}`;
  if (job.state === "cancelled") return `Cancelled. ${renamed}.`;
  if (job.state !== "failed") return renamed;
  return `${renamed}, and ${formatNumber(job.counts.failed)} failed. ${visibleText(job.detail ?? "See Activity.")}`;
}

/** What a job of one row did. */
function moveOf({ state, counts, first }: Job): Move | undefined {
  if (!first || state !== "done" || counts.done !== 1 || counts.skipped > 0) return undefined;
  return { from: first.path, to: childOf(parentOf(first.path), toName(first.name)) };
}
