import type { Action, Job, JobRows, JobRowsQuery, JobsQuery } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type { Listings } from "../listing/listings.ts";
import type { State } from "../state/state.ts";
import { writablePathOf } from "../storage/address.ts";
import type { Storage } from "../storage/storage.ts";
import { type Caller, refuseReadOnly } from "./caller.ts";
import { checkRows } from "./check/check.ts";
import { jailOf } from "./jail.ts";
import { horizonOf } from "./journal/horizon.ts";
import { type JobRecord, jobFor } from "./journal/job-record.ts";
import { firstFailure, jobRows } from "./journal/job-rows.ts";
import type { Journal } from "./journal/journal.ts";
import type { Origin } from "./journal/origin.ts";
import { outlineOf } from "./journal/outline.ts";
import { orderIntoBatches, type WaitingChange } from "./order/order.ts";
import { followRows } from "./plan/follow-rows.ts";
import { refuseConflicts, toChanges } from "./plan/to-changes.ts";
import { reverseRows, spareUsedFolders } from "./plan/undo.ts";
import type { Scheduler } from "./run/scheduler.ts";
import type { Trash } from "./trash/trash.ts";

interface Parts {
  readonly state: State;
  readonly storage: Storage;
  readonly listings: Listings;
  readonly journal: Journal;
  readonly scheduler: Scheduler;
  readonly trash: Trash;
}

/** Starts, shows, cancels and undoes jobs. A view sees those that lie wholly within it. */
export class Jobs {
  constructor(private readonly parts: Parts) {}

  async start(
    { view, actor }: Omit<Caller, "closed">,
    action: Action,
    changes: readonly WaitingChange[],
    origin?: Origin,
  ) {
    const { storage, journal, scheduler } = this.parts;
    const about = { action, actor, jail: jailOf(storage, view) };
    const outline = outlineOf(
      view,
      changes.map(({ change }) => change),
      about,
    );
    const id = await journal.create(outline, await orderIntoBatches(changes), origin);
    scheduler.wake();
    return this.get(view, id);
  }

  /** The job once it has ended, or as it stands when patience runs out. A job that failed throws its first failure. */
  async outcome({ view, closed }: Caller, id: string, patienceMs = Number.POSITIVE_INFINITY): Promise<Job> {
    for (const deadline = Date.now() + patienceMs; ; await this.parts.scheduler.nextNews(id)) {
      const job = await this.get(view, id);
      if (job.state === "failed") {
        throw (await firstFailure(this.parts.journal, id)) ?? new TreelineError("conflict", job.detail ?? "");
      }
      if (job.finishedAt || Date.now() > deadline) return job;
      closed.throwIfAborted();
    }
  }

  async list(view: Storage, { offset, limit }: JobsQuery): Promise<Job[]> {
    const horizon = await horizonOf(this.parts.state, this.parts.storage, view);
    const jobs: Job[] = [];
    for await (const record of this.parts.journal.newestFirst()) {
      if (jobs.length >= offset + limit || record.moment <= horizon) break;
      const job = jobFor(view, record);
      if (job) jobs.push(job);
    }
    return jobs.slice(offset);
  }

  async countUnfinished(): Promise<number> {
    return (await this.parts.journal.unfinished()).length;
  }

  async get(view: Storage, id: string): Promise<Job> {
    return (await this.find(view, id)).job;
  }

  async rows(view: Storage, id: string, query: JobRowsQuery): Promise<JobRows> {
    return jobRows(this.parts.journal, view, (await this.find(view, id)).record, query);
  }

  async cancel(view: Storage, id: string): Promise<Job> {
    await this.findWritable(view, id);
    await this.parts.journal.cancel(id);
    this.parts.scheduler.cancel(id);
    return this.get(view, id);
  }

  /** Undoing twice gives the same job, unless the first undo fell short. */
  async undo(caller: Caller, id: string, skipConflicts: boolean): Promise<Job> {
    const { state, journal, listings, trash } = this.parts;
    const { view, closed } = caller;
    const { outline, finished_at, undone_by } = await this.findWritable(view, id);
    if (outline.action === "erase") throw new TreelineError("conflict", "Deleting from the trash cannot be undone.");
    if (finished_at === null) throw new TreelineError("conflict", "The job has not ended. Wait, or cancel it.");
    if (undone_by) return this.get(view, undone_by);

    const context = { view, listings, signal: closed, whenTaken: "stop", makesFolders: true } as const;
    const rows = await checkRows(context, await reverseRows(context, trash, await followRows(state, journal, id)));
    await spareUsedFolders(context, rows, outline.action === "mkdir");
    // Another undo may have begun meanwhile, and be the cause of what this one found.
    const rival = (await journal.get(id))?.undone_by;
    if (rival) return this.get(view, rival);
    if (!skipConflicts) refuseConflicts("undo", rows);
    const whole = rows.every((row) => row.status !== "conflict");
    return this.start(caller, outline.action, await toChanges(view, rows), { undoOf: id, whole });
  }

  private async find(view: Storage, id: string): Promise<{ record: JobRecord; job: Job }> {
    const { state, storage, journal } = this.parts;
    const record = await journal.get(id);
    const job = record && record.moment > (await horizonOf(state, storage, view)) && jobFor(view, record);
    if (!job) throw new TreelineError("not_found", "There is no such job. One is kept for 90 days.");
    return { record, job };
  }

  private async findWritable(view: Storage, id: string): Promise<JobRecord> {
    refuseReadOnly(view);
    const { record } = await this.find(view, id);
    if (record.outline.claims.every((claim) => writablePathOf(view, claim))) return record;
    throw new TreelineError("read_only", "The job's location is read-only here.");
  }
}
