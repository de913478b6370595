import { setTimeout as sleep } from "node:timers/promises";
import type { JobState } from "@treeline/shared/api";
import pLimit from "p-limit";
import type { Lock } from "../../state/database.ts";
import { isRefusal, isTransient } from "../../storage/failure.ts";
import type { JobRecord } from "../journal/job-record.ts";
import { firstFailure } from "../journal/job-rows.ts";
import type { BatchSummary } from "../journal/journal.ts";
import { countResults } from "../order/row-state.ts";
import { anySignal } from "./any-signal.ts";
import { Bins } from "./bins.ts";
import { fence } from "./fence.ts";
import { Progress } from "./progress.ts";
import { Reach } from "./reach.ts";
import type { Run, Workplace } from "./run.ts";
import { runWave } from "./wave.ts";

const REPORT_EVERY_MS = 200;
/** Bounds the memory that a job's copies take, each of which holds a few chunks. */
const COPIES_AT_ONCE = 8;

/**
 * Runs a job from wherever its journal stands, under its lock. Starting and recovering differ only in that the open
 * wave may have begun. Unless it throws or is asked to stop, the job has ended when it returns.
 */
export async function runJob(workplace: Workplace, id: string, lock: Lock, cancel: AbortController): Promise<void> {
  const { journal } = workplace;
  const job = await journal.begin(id);
  if (!job) return;
  if (job.cancelled_at !== null) cancel.abort();
  const storage = fence(workplace.storage, () => {
    workplace.halted.throwIfAborted();
    lock.check();
  });
  let reach: Reach;
  try {
    reach = await Reach.open(storage, job.outline.jail);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return journal.finish(id, lock, "failed", error.message);
  }

  const batches = await journal.batches(id);
  const halting = anySignal([workplace.halted, lock.lost]);
  const run: Run = {
    ...workplace,
    jobId: id,
    storage,
    reach,
    progress: new Progress(batches),
    halted: halting.signal,
    cancelled: anySignal([cancel.signal]).signal,
    interrupted: anySignal([cancel.signal, halting.signal]).signal,
    bins: new Bins(storage, reach),
    treeSlot: pLimit(COPIES_AT_ONCE),
    fileSlot: pLimit(COPIES_AT_ONCE),
  };
  const stopReporting = keepInTouch(run, cancel);
  try {
    if (!(await runBatches(run, job, lock, batches))) return;
  } finally {
    halting.detach();
    await stopReporting();
  }
  const { pending, failed, skipped } = run.progress.tally.rows;
  const state: JobState = cancel.signal.aborted && pending + skipped > 0 ? "cancelled" : failed > 0 ? "failed" : "done";
  await journal.finish(id, lock, state, (await firstFailure(journal, id))?.message ?? null);
}

/** False if the server is closing, and the rest is left to the next. */
async function runBatches(run: Run, job: JobRecord, lock: Lock, batches: readonly BatchSummary[]): Promise<boolean> {
  const { journal, progress } = run;
  let mayHaveBegun = job.state === "running";
  for (const { position } of batches.filter((batch) => batch.moment === null)) {
    if (run.closing.aborted) return false;
    if (run.cancelled.aborted && !mayHaveBegun) break;
    const batch = await journal.batch(job.id, position);
    for (let counts = countResults(batch); counts.pending > 0; mayHaveBegun = false) {
      await runWave(run, position, batch, mayHaveBegun);
      run.halted.throwIfAborted();
      const before = counts;
      counts = countResults(batch);
      progress.waveEnded(before, counts);
      await journal.recordWave(job, lock, position, batch, progress.tally);
    }
    await Promise.all(job.outline.folders.map((folder) => run.state.announce("changed", folder)));
  }
  return true;
}

/** Publishes progress, and hears of a cancel that another server took. Gives the function that ends this. */
function keepInTouch({ journal, jobId, progress, halted, log }: Run, cancel: AbortController): () => Promise<void> {
  const stop = new AbortController();
  let reported = JSON.stringify(progress.tally);
  async function exchange(): Promise<void> {
    const { tally } = progress;
    if (JSON.stringify(tally) !== reported) await journal.report(jobId, { tally });
    reported = JSON.stringify(tally);
    if ((await journal.get(jobId))?.cancelled_at) cancel.abort();
  }
  async function repeat(): Promise<void> {
    while ((await sleep(REPORT_EVERY_MS, true, { signal: stop.signal }).catch(() => false)) && !halted.aborted) {
      await exchange().catch((error) => {
        if (!halted.aborted && !isTransient(error))
          log.error({ err: error, job: jobId }, "Progress could not be recorded");
      });
    }
  }
  const repeating = repeat();
  return () => {
    stop.abort();
    return repeating;
  };
}
