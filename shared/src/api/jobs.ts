import * as z from "zod/mini";
import { pageFields } from "./browse.ts";
import { Entry } from "./entry.ts";
import { Action, entryFields, PlanRow } from "./plans.ts";
import { Count, NameSchema, PathSchema, Timestamp } from "./primitives.ts";

export const JobState = z.enum(["queued", "running", "done", "failed", "cancelled"]);
export type JobState = z.infer<typeof JobState>;

export const RowResult = z.enum(["pending", "done", "failed", "skipped"]);
export type RowResult = z.infer<typeof RowResult>;

export const Job = z.object({
  id: z.string(),
  /** An undo has the action of the job that it undoes. */
  action: Action,
  /** The user who asked for it, where there are users. */
  actor: z.optional(z.string()),
  /** How many entries it is about, without the folders that it makes or the entries that it replaces for their sake. */
  entries: Count,
  state: JobState,
  /** Progress: one unit for each row, and one for each object of a folder that has to be copied. */
  done: Count,
  total: Count,
  /** How much of the content that has to be copied has been. */
  bytes: z.optional(z.object({ done: Count, total: Count })),
  /** Rows by result. */
  counts: z.object({ pending: Count, done: Count, failed: Count, skipped: Count }),
  /** The deepest folder that holds every row. */
  path: PathSchema,
  /** The first row, which describes a job of one. A plan that changes nothing gives a job without rows. */
  first: z.optional(z.object({ path: PathSchema, name: z.string(), into: z.optional(PathSchema) })),
  /** Why the job failed, or what it is waiting for. */
  detail: z.optional(z.string()),
  undoOf: z.optional(z.string()),
  /** The job that has undone all of this one, or is doing so. */
  undoneBy: z.optional(z.string()),
  createdAt: Timestamp,
  finishedAt: z.optional(Timestamp),
});
export type Job = z.infer<typeof Job>;

export const JobsQuery = z.object(pageFields);
export type JobsQuery = z.infer<typeof JobsQuery>;

export const Jobs = z.object({ jobs: z.array(Job) });
export type Jobs = z.infer<typeof Jobs>;

export const JobRow = z.extend(PlanRow, { status: RowResult });
export type JobRow = z.infer<typeof JobRow>;

export const JobRowsQuery = z.object({ ...pageFields, status: z.optional(RowResult) });
export type JobRowsQuery = z.infer<typeof JobRowsQuery>;

export const JobRows = z.object({ total: Count, rows: z.array(JobRow) });
export type JobRows = z.infer<typeof JobRows>;

/** The optional body of `apply` and `undo`. */
export const StartOptions = z.nullish(z.strictObject({ skipConflicts: z.optional(z.boolean()) }));

export const RenameRequest = z.strictObject({ ...entryFields, name: NameSchema });
export type RenameRequest = z.infer<typeof RenameRequest>;

/** `entry` is missing from a 202, when the job is still at work. */
export const Changed = z.object({ entry: z.optional(Entry), job: Job });
export type Changed = z.infer<typeof Changed>;

export const SaveQuery = z.object({ path: PathSchema });
