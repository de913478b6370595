import type { Job, JobState, RowResult } from "@treeline/shared/api";
import { commonAncestor, ROOT } from "@treeline/shared/path";
import type { Selectable } from "kysely";
import type { Tables } from "../../state/tables.ts";
import { pathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";
import type { Counts } from "../row-pages.ts";

/** What is known of a job from the start. */
export interface Outline {
  readonly action: Job["action"];
  /** For each location, the deepest folder that holds every row. Whoever can see them all can see the job. */
  readonly folders: readonly Address[];
  /** The subtrees that it changes. Jobs whose claims overlap take turns. */
  readonly claims: readonly Address[];
  readonly first?: { readonly source: Address; readonly name: string } | undefined;
}

/** How far a job has come. The objects are those of folders that have to be copied. */
export interface Tally {
  readonly rows: Counts<RowResult>;
  readonly objects: { readonly done: number; readonly total: number };
}

export interface JobRecord extends Omit<Selectable<Tables["jobs"]>, "state" | "outline" | "tally"> {
  readonly state: JobState;
  readonly outline: Outline;
  readonly tally: Tally;
}

export function parseJob(row: Selectable<Tables["jobs"]>): JobRecord {
  // Only the journal writes this column, from a `JobState`.
  return { ...row, state: row.state as JobState, outline: JSON.parse(row.outline), tally: JSON.parse(row.tally) };
}

/** Once a job has ended, the rows that it never reached count as skipped. */
export function countsOf(job: JobRecord, counts: Counts<RowResult>): Counts<RowResult> {
  return job.finished_at === null ? counts : { ...counts, pending: 0, skipped: counts.skipped + counts.pending };
}

/** The job as this view sees it, or undefined if any of it lies outside. */
export function jobFor(view: Storage, job: JobRecord): Job | undefined {
  const { action, folders, first } = job.outline;
  const paths = folders.flatMap((folder) => pathOf(view, folder) ?? []);
  if (paths.length < folders.length) return undefined;
  const firstPath = first && pathOf(view, first.source);
  const { rows, objects } = job.tally;
  return {
    id: job.id,
    action,
    state: job.state,
    done: rows.done + objects.done,
    total: rows.pending + rows.done + rows.failed + rows.skipped + objects.total,
    counts: countsOf(job, rows),
    path: paths.reduce(commonAncestor, paths[0] ?? ROOT),
    first: firstPath && { path: firstPath, name: first.name },
    detail: job.detail ?? undefined,
    undoOf: job.undo_of ?? undefined,
    undoneBy: job.undone_by ?? undefined,
    createdAt: new Date(job.created_at).toISOString(),
    finishedAt: job.finished_at === null ? undefined : new Date(job.finished_at).toISOString(),
  };
}
