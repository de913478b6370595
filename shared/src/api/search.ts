import * as z from "zod/mini";
import { EntryKind } from "./entry.ts";
import { Count, Flag, PathSchema, Repeatable, Timestamp, wholeNumber } from "./primitives.ts";
import { ErrorCodeSchema, Problem } from "./problem.ts";

/** The options that choose entries, for a search and for a plan. */
export const selectorFields = {
  path: PathSchema,
  pattern: z.string().check(z.minLength(1, "A pattern cannot be empty.")),
  exclude: z.optional(Repeatable),
  /** Keeps only names that this filter accepts, as in `children`. */
  filter: z.optional(z.string()),
  kind: z.optional(EntryKind),
  depth: z.optional(wholeNumber(1)),
  limit: z.optional(wholeNumber(1)),
  hidden: z._default(Flag, false),
  ignoreCase: z._default(Flag, false),
  walk: z._default(z.enum(["any", "depth", "breadth"]), "any"),
};

export const GlobQuery = z.object({ ...selectorFields, stat: z._default(Flag, false) });
export type GlobQuery = z.infer<typeof GlobQuery>;

export const GlobMatch = z.object({
  path: PathSchema,
  kind: EntryKind,
  size: z.optional(z.nullable(z.number())),
  mtime: z.optional(z.nullable(Timestamp)),
});
export type GlobMatch = z.infer<typeof GlobMatch>;

export const GlobSummary = z.object({
  matched: Count,
  scanned: Count,
  /** How many folders could not be read. */
  skipped: Count,
  /** The first hundred of them. */
  skippedFolders: z.array(z.object({ path: PathSchema, code: ErrorCodeSchema, detail: z.string() })),
  truncated: z.boolean(),
});
export type GlobSummary = z.infer<typeof GlobSummary>;

/** One line of the stream: matches, then either `done` or `error`. */
export const GlobLine = z.union([GlobMatch, z.object({ done: GlobSummary }), z.object({ error: Problem })]);
export type GlobLine = z.infer<typeof GlobLine>;
