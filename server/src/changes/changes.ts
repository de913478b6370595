import type {
  Job,
  JobRows,
  JobRowsQuery,
  JobsQuery,
  MappingFileQuery,
  Plan,
  PlanRequest,
  PlanRows,
  PlanRowsQuery,
  Renamed,
  RenameRequest,
} from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { childOf, parentOf, type RootedPath } from "@treeline/shared/path";
import { toEntry } from "../listing/entry.ts";
import type { Listings } from "../listing/listings.ts";
import type { State } from "../state/state.ts";
import { mountOf, writablePathOf } from "../storage/address.ts";
import { statPath } from "../storage/stat-path.ts";
import type { Storage } from "../storage/storage.ts";
import { type JobRecord, jobFor } from "./journal/job-record.ts";
import { firstFailure, jobRows } from "./journal/job-rows.ts";
import { Journal, type Origin } from "./journal/journal.ts";
import { movedTo } from "./journal/moved-to.ts";
import { outlineOf } from "./journal/outline.ts";
import { writeMapping } from "./mapping/write-mapping.ts";
import { type Change, orderIntoBatches } from "./order/order.ts";
import { checkRows } from "./plan/check.ts";
import { toRow } from "./plan/checked-row.ts";
import { PlanStore } from "./plan/plan-store.ts";
import { planFromFile, planFromRequest } from "./plan/planner.ts";
import { refuseConflicts, toChanges } from "./plan/to-changes.ts";
import { reverseRows } from "./plan/undo.ts";
import { Scheduler } from "./run/scheduler.ts";
import type { Run } from "./run/wave.ts";

const SWEEP_EVERY_MS = 10 * 60 * 1000;

/** How long a single rename keeps its caller before it answers with the job alone. A lost reply takes 15 s to notice. */
const PATIENCE_MS = { atomic: 20_000, copy: 3000 };

interface Parts extends Pick<Run, "state" | "storage" | "log"> {
  readonly listings: Listings;
}

/** Every change, from plan to undo. Each call takes the caller's view, and shows and touches nothing outside it. */
export class Changes {
  private readonly plans: PlanStore;
  private readonly journal: Journal;
  private readonly scheduler: Scheduler;
  private sweeper: NodeJS.Timeout | undefined;
  private sweeping: Promise<void> | undefined;

  constructor(private readonly parts: Parts) {
    this.plans = new PlanStore(parts.state);
    this.journal = new Journal(parts.state);
    this.scheduler = new Scheduler({ ...parts, journal: this.journal });
  }

  /** Goes on with the jobs that an earlier server left. */
  start(): void {
    this.scheduler.start();
    this.sweep();
    this.sweeper = setInterval(() => this.sweep(), SWEEP_EVERY_MS).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.sweeper);
    await Promise.all([this.scheduler.close(), this.sweeping]);
  }

  /** A plan of one row, applied at once. `entry` is missing if the job is still at work. */
  async rename(view: Storage, request: RenameRequest, signal: AbortSignal): Promise<Renamed> {
    refuseReadOnly(view);
    const row = toRow(request);
    await checkRows({ view, listings: this.parts.listings, signal }, [row], "stop");
    if (row.code) throw new TreelineError(row.code, row.reason ?? "", { operation: "rename", path: row.path });
    const { id } = await this.run(view, await toChanges(view, [row]), undefined);

    const isAtomic = mountOf(view, row.path)?.capabilities.atomicRename;
    const job = await this.awaitEnd(view, id, isAtomic ? PATIENCE_MS.atomic : PATIENCE_MS.copy);
    if (job.state === "failed") throw await firstFailure(this.journal, id);
    if (job.state !== "done") return { job };
    const path = childOf(parentOf(row.path), request.name);
    const found = await statPath(view, path).catch(() => null);
    // The rename stands even if the entry cannot be looked at any more.
    return {
      job,
      entry: toEntry(path, found ?? { kind: row.kind ?? "other", size: null, mtime: null, identity: null }),
    };
  }

  plan(view: Storage, request: PlanRequest, signal: AbortSignal): Promise<Plan> {
    refuseReadOnly(view);
    return planFromRequest({ view, listings: this.parts.listings, plans: this.plans, signal }, request);
  }

  planFromFile(view: Storage, file: Uint8Array, query: MappingFileQuery, signal: AbortSignal): Promise<Plan> {
    refuseReadOnly(view);
    return planFromFile({ view, listings: this.parts.listings, plans: this.plans, signal }, file, query);
  }

  async planRows(view: Storage, id: string, query: PlanRowsQuery): Promise<PlanRows> {
    return this.plans.rows(await this.plans.open(view, id), query);
  }

  async planAsFile(view: Storage, id: string, folder: RootedPath): Promise<AsyncIterable<string>> {
    return writeMapping(folder, this.plans.pages(await this.plans.open(view, id)));
  }

  removePlan(view: Storage, id: string): Promise<void> {
    return this.plans.remove(view, id);
  }

  async apply(view: Storage, planId: string, skipConflicts: boolean): Promise<Job> {
    refuseReadOnly(view);
    const plan = await this.plans.open(view, planId);
    if (plan.jobId) return this.job(view, plan.jobId);
    if (!skipConflicts) {
      const conflicts = await this.plans.rows(plan, { status: "conflict", offset: 0, limit: 1 });
      refuseConflicts(conflicts.rows, conflicts.total);
    }
    const changes: Change[] = [];
    for await (const page of this.plans.pages(plan)) changes.push(...(await toChanges(view, page)));
    return this.run(view, changes, { planId });
  }

  async jobs(view: Storage, { offset, limit }: JobsQuery): Promise<Job[]> {
    const jobs: Job[] = [];
    for await (const record of this.journal.newestFirst()) {
      if (jobs.length >= offset + limit) break;
      const job = jobFor(view, record);
      if (job) jobs.push(job);
    }
    return jobs.slice(offset);
  }

  async job(view: Storage, id: string): Promise<Job> {
    return (await this.find(view, id)).job;
  }

  async jobRows(view: Storage, id: string, query: JobRowsQuery): Promise<JobRows> {
    return jobRows(this.journal, view, (await this.find(view, id)).record, query);
  }

  async cancel(view: Storage, id: string): Promise<Job> {
    await this.findWritable(view, id);
    await this.journal.cancel(id);
    this.scheduler.cancel(id);
    return this.job(view, id);
  }

  /** Undoing twice gives the same job, unless the first undo fell short. */
  async undo(view: Storage, id: string, skipConflicts: boolean, signal: AbortSignal): Promise<Job> {
    const { state, listings } = this.parts;
    const record = await this.findWritable(view, id);
    if (record.finished_at === null) throw new TreelineError("conflict", "The job has not ended. Wait, or cancel it.");
    if (record.undone_by) return this.job(view, record.undone_by);

    const rows = await reverseRows(state, this.journal, view, id);
    await checkRows({ view, listings, signal }, rows, "stop");
    // Another undo may have begun meanwhile, and be the cause of what this one found.
    const rival = (await this.journal.get(id))?.undone_by;
    if (rival) return this.job(view, rival);
    if (!skipConflicts) refuseConflicts(rows);
    const whole = rows.every((row) => row.status !== "conflict");
    return this.run(view, await toChanges(view, rows), { undoOf: id, whole });
  }

  movedTo(view: Storage, path: RootedPath): Promise<RootedPath | undefined> {
    return movedTo(this.parts.state, view, path);
  }

  private async run(view: Storage, changes: readonly Change[], origin: Origin): Promise<Job> {
    const id = await this.journal.create(outlineOf(view, changes), await orderIntoBatches(changes), origin);
    this.scheduler.wake();
    return this.job(view, id);
  }

  private async awaitEnd(view: Storage, id: string, patienceMs: number): Promise<Job> {
    for (const deadline = Date.now() + patienceMs; ; await this.scheduler.nextNews(id)) {
      const job = await this.job(view, id);
      if (job.finishedAt || Date.now() > deadline) return job;
    }
  }

  private async find(view: Storage, id: string): Promise<{ record: JobRecord; job: Job }> {
    const record = await this.journal.get(id);
    const job = record && jobFor(view, record);
    if (!job) throw new TreelineError("not_found", "There is no such job. One is kept for 90 days.");
    return { record, job };
  }

  private async findWritable(view: Storage, id: string): Promise<JobRecord> {
    refuseReadOnly(view);
    const { record } = await this.find(view, id);
    if (record.outline.claims.every((claim) => writablePathOf(view, claim))) return record;
    throw new TreelineError("read_only", "The job's location is read-only here.");
  }

  private sweep(): void {
    this.sweeping = this.plans
      .sweep()
      .then(() => this.journal.sweep())
      .catch((error) => this.parts.log.error({ err: error }, "Old plans and jobs could not be removed"));
  }
}

function refuseReadOnly(view: Storage): void {
  if (view.readOnly) throw new TreelineError("read_only", "This server is read-only.");
}
