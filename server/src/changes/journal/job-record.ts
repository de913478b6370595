import type { Action, Job, JobState, RowResult } from "@treeline/shared/api";
import { commonAncestor, nameOf, parentOf, ROOT } from "@treeline/shared/path";
import type { Selectable } from "kysely";
import type { Tables } from "../../state/tables.ts";
import { pathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";
import { arrives, hasPrivateSource, type Route } from "../order/change.ts";
import type { Counts } from "../row-pages.ts";

/** What is known of a job from the start. */
export interface Outline {
  readonly action: Action;
  readonly actor?: string | undefined;
  readonly entries: number;
  /** The root of the caller's view, unless that was the whole storage. The job is confined to it. */
  readonly jail?: Address | undefined;
  /** For each location, the deepest folder that holds every row. Whoever can see them all can see the job. */
  readonly folders: readonly Address[];
  /** The subtrees that it changes, and those that it only copies. A job waits for others that change either. */
  readonly claims: readonly Address[];
  readonly reads: readonly Address[];
  readonly first?: Route | undefined;
}

interface Fraction {
  readonly done: number;
  readonly total: number;
}

/** How far a job has come. The objects and bytes are those that have to be copied. */
export interface Tally {
  readonly rows: Counts<RowResult>;
  readonly objects: Fraction;
  readonly bytes: Fraction;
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
  const { action, actor, entries, folders, first } = job.outline;
  const paths = folders.flatMap((folder) => pathOf(view, folder) ?? []);
  if (paths.length < folders.length) return undefined;
  const { rows, objects, bytes } = job.tally;
  return {
    id: job.id,
    action,
    actor,
    entries,
    state: job.state,
    done: rows.done + objects.done,
    total: rows.pending + rows.done + rows.failed + rows.skipped + objects.total,
    bytes: bytes.total > 0 ? bytes : undefined,
    counts: countsOf(job, rows),
    path: paths.reduce(commonAncestor, paths[0] ?? ROOT),
    first: first && showChange(view, first),
    detail: job.detail ?? undefined,
    undoOf: job.undo_of ?? undefined,
    undoneBy: job.undone_by ?? undefined,
    createdAt: new Date(job.created_at).toISOString(),
    finishedAt: job.finished_at === null ? undefined : new Date(job.finished_at).toISOString(),
  };
}

/** The entry that a change is about and where it goes, by the view's paths. Nothing private is named. */
export function showChange(view: Storage, change: Route): NonNullable<Job["first"]> {
  const { op, source, target } = change;
  return {
    path: pathOf(view, hasPrivateSource(op) ? target : source) ?? ROOT,
    name: nameOf(op === "trash" ? source : target),
    into: arrives(change) ? pathOf(view, parentOf(target)) : undefined,
  };
}
