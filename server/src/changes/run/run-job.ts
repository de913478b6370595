import { setTimeout as sleep } from "node:timers/promises";
import type { JobState } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { isTransient } from "../../storage/failure.ts";
import { firstFailure } from "../journal/job-rows.ts";
import type { Journal } from "../journal/journal.ts";
import { countResults } from "../order/row-state.ts";
import { Progress } from "./progress.ts";
import { Reach } from "./reach.ts";
import { type Run, startRun, type Workplace } from "./run.ts";
import { runWave } from "./wave.ts";

const REPORT_EVERY_MS = 200;

/**
 * Runs a job from wherever its journal stands, under its lock. Starting and recovering differ only in that the open
 * wave may have begun. Unless it throws or is asked to stop, the job has ended when it returns.
 */
export async function runJob(workplace: Workplace, id: string, cancel: AbortController): Promise<void> {
  const { journal, halted, closing } = workplace;
  const job = await journal.begin(id);
  if (!job) return;
  if (job.cancelled_at !== null) cancel.abort();
  let reach: Reach;
  try {
    reach = await Reach.open(workplace.storage, job.outline.jail);
  } catch (error) {
    if (!(error instanceof TreelineError) || isTransient(error)) throw error;
    return journal.finish(id, "failed", error.message);
  }
  const batches = await journal.batches(id);
  const run = startRun(workplace, { jobId: id, reach, progress: new Progress(batches), cancelled: cancel.signal });
  const stopReporting = keepInTouch(journal, run, cancel);
  try {
    let mayHaveBegun = job.state === "running";
    for (const { position } of batches.filter((batch) => batch.moment === null)) {
      if (closing.aborted) return;
      if (cancel.signal.aborted && !mayHaveBegun) break;
      const batch = await journal.batch(id, position);
      for (let counts = countResults(batch); counts.pending > 0; mayHaveBegun = false) {
        await runWave(run, position, batch, mayHaveBegun);
        halted.throwIfAborted();
        const before = counts;
        counts = countResults(batch);
        run.progress.waveEnded(before, counts);
        await journal.recordWave(job, position, batch, run.progress.tally);
      }
    }
  } finally {
    run.end();
    await stopReporting();
  }
  const { pending, failed, skipped } = run.progress.tally.rows;
  const state: JobState = cancel.signal.aborted && pending + skipped > 0 ? "cancelled" : failed > 0 ? "failed" : "done";
  await journal.finish(id, state, (await firstFailure(journal, id))?.message ?? null);
}

/** Publishes progress, and hears of a cancel that another server took. Gives the function that ends this. */
function keepInTouch(journal: Journal, run: Run, cancel: AbortController): () => Promise<void> {
  const stop = new AbortController();
  async function repeat(): Promise<void> {
    let reported = JSON.stringify(run.progress.tally);
    while (await sleep(REPORT_EVERY_MS, true, { signal: stop.signal }).catch(() => false)) {
      run.halted.throwIfAborted();
      const { tally } = run.progress;
      if (JSON.stringify(tally) !== reported) await journal.report(run.jobId, { tally });
      reported = JSON.stringify(tally);
      if ((await journal.get(run.jobId))?.cancelled_at) cancel.abort();
    }
  }
  const repeating = repeat().catch((error) => {
    if (!run.halted.aborted) run.log.error({ err: error, job: run.jobId }, "Progress could not be recorded");
  });
  return () => {
    stop.abort();
    return repeating;
  };
}
