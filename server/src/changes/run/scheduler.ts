import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { TreelineError } from "@treeline/shared/error";
import pLimit from "p-limit";
import type { Lock } from "../../state/database.ts";
import type { JobRecord } from "../journal/job-record.ts";
import { isWorkable, overlap } from "../journal/outline.ts";
import type { Workplace } from "./run.ts";
import { runJob } from "./run-job.ts";

const LOOK_EVERY_MS = 500;
const LONGEST_PAUSE_MS = 15_000;
const CLOSING_GRACE_MS = 5000;

/** Starts each job when its turn has come, and takes over those whose holder is gone. */
export class Scheduler {
  private readonly running = new Map<string, { cancel: AbortController; ended: Promise<void> }>();
  private readonly paused = new Map<string, { pauseMs: number; until: number }>();
  private readonly closing = new AbortController();
  private readonly halt = new AbortController();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly inTurn = pLimit(1);
  private readonly workplace: Workplace;
  private isFailing = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(parts: Omit<Workplace, "closing" | "halted">) {
    this.workplace = { ...parts, closing: this.closing.signal, halted: this.halt.signal };
  }

  start(): void {
    this.timer = setInterval(() => this.wake(), LOOK_EVERY_MS).unref();
    this.wake();
  }

  /** Looks for jobs to start, soon. */
  wake(): void {
    if (this.inTurn.pendingCount > 0) return;
    this.inTurn(() => this.startDueJobs()).catch((error) => {
      if (!this.isFailing) this.workplace.log.error({ err: error }, "The journal could not be read");
      this.isFailing = true;
    });
  }

  get runningCount(): number {
    return this.running.size;
  }

  /** Passes on a cancel that the journal has recorded, without waiting for the job to find it there. */
  cancel(id: string): void {
    this.running.get(id)?.cancel.abort();
    this.paused.delete(id);
    this.wake();
  }

  /** Resolves when this server stops running that job, or after a while, since another server may be running it. */
  async nextNews(id: string): Promise<void> {
    await once(this.events, id, { signal: AbortSignal.timeout(100) }).catch(() => {});
  }

  /** Lets open batches settle, briefly. The next start goes on with what is left. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    this.closing.abort();
    await this.inTurn(() => {});
    const ended = Promise.all(Array.from(this.running.values(), (job) => job.ended));
    await Promise.race([ended, sleep(CLOSING_GRACE_MS, undefined, { signal: this.halt.signal }).catch(() => {})]);
    this.halt.abort();
  }

  private async startDueJobs(): Promise<void> {
    if (this.closing.signal.aborted) return;
    const ahead: JobRecord[] = [];
    const jobs = await this.workplace.journal.unfinished();
    this.isFailing = false;
    // A job that has begun goes on, whatever else is waiting.
    for (const job of [...jobs.filter(hasBegun), ...jobs.filter((job) => !hasBegun(job))]) {
      const mustWait = !hasBegun(job) && ahead.some((earlier) => overlap(earlier.outline, job.outline));
      if (!isWorkable(this.workplace.storage, job.outline)) {
        if (await this.isHeld(job)) ahead.push(job);
        continue;
      }
      ahead.push(job);
      if (mustWait || this.running.has(job.id) || (this.paused.get(job.id)?.until ?? 0) > Date.now()) continue;
      const lock = await this.workplace.state.tryLock(job.id);
      if (!lock) continue;
      if (this.closing.signal.aborted) return lock.release();
      const cancel = new AbortController();
      this.running.set(job.id, { cancel, ended: this.hold(job.id, lock, cancel) });
    }
  }

  /** A job of other locations that nobody holds may never go on, so it is not waited for. */
  private async isHeld({ id }: JobRecord): Promise<boolean> {
    const lock = await this.workplace.state.tryLock(id);
    await lock?.release();
    return !lock;
  }

  private async hold(id: string, lock: Lock, cancel: AbortController): Promise<void> {
    let hasEnded = false;
    try {
      await runJob(this.workplace, id, lock, cancel);
      hasEnded = !this.closing.signal.aborted;
      this.paused.delete(id);
    } catch (error) {
      if (!this.halt.signal.aborted) await this.pause(id, error);
    }
    await lock.release({ retire: hasEnded });
    this.running.delete(id);
    this.events.emit(id);
    this.wake();
  }

  /** The job stays open, and is recovered as after a crash. */
  private async pause(id: string, error: unknown): Promise<void> {
    const { journal, log } = this.workplace;
    const pauseMs = Math.min(2 * (this.paused.get(id)?.pauseMs ?? 250), LONGEST_PAUSE_MS);
    this.paused.set(id, { pauseMs, until: Date.now() + pauseMs });
    log.warn({ err: error, job: id, pauseMs }, "A job is waiting to go on");
    const cause = error instanceof TreelineError ? error.message : "The server's log has the cause.";
    // If it is the journal that fails, the log has said so.
    await journal.report(id, { detail: `Interrupted, and will go on as soon as it can. ${cause}` }).catch(() => {});
  }
}

function hasBegun(job: JobRecord): boolean {
  return job.state === "running";
}
