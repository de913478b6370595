import * as z from "zod/mini";
import { LIMITS } from "../limits.ts";
import { regexProblem } from "../rename/regex.ts";
import { Rule } from "../rename/rules.ts";
import { pageFields } from "./browse.ts";
import { EntryKind } from "./entry.ts";
import { Count, checkedString, PathSchema, ProposedName } from "./primitives.ts";
import { selectorFields } from "./search.ts";

/** `kind` is needed only where S3 holds a file and a folder under one path. */
export const entryFields = { path: PathSchema, kind: z.optional(EntryKind) };

function rowsOf<T extends z.ZodMiniType>(row: T) {
  return z.array(row).check(z.maxLength(LIMITS.planRows, `A plan can have at most ${LIMITS.planRows} rows.`));
}

/** Either `paths`, or `path` and `pattern` with the other glob options. */
export const Selection = z.strictObject({
  ...selectorFields,
  path: z.optional(PathSchema),
  pattern: z.optional(selectorFields.pattern),
  paths: z.optional(rowsOf(PathSchema)),
  except: z.optional(rowsOf(PathSchema)),
  /** Keeps only names in which this regular expression finds a match. */
  nameRegex: z.optional(checkedString(regexProblem).check(z.maxLength(LIMITS.globBytes))),
});
export type Selection = z.infer<typeof Selection>;

export const MappingRow = z.strictObject({ ...entryFields, name: ProposedName });
export type MappingRow = z.infer<typeof MappingRow>;

/** A change to one row of the preview: leave it out, or give it this name whatever the rules say. */
export const Override = z.strictObject({
  ...entryFields,
  skip: z.optional(z.boolean()),
  name: z.optional(ProposedName),
});
export type Override = z.infer<typeof Override>;

/** What becomes of a row whose new name is taken: a conflict, a skipped row, or a name such as `a (2)`. */
export const WhenTaken = z.enum(["stop", "skip", "number"]);
export type WhenTaken = z.infer<typeof WhenTaken>;

/** The entries come from exactly one of `select`, `mapping` and `entriesOf`. */
export const PlanRequest = z.strictObject({
  action: z.literal("rename"),
  select: z.optional(Selection),
  mapping: z.optional(rowsOf(MappingRow)),
  /** An earlier plan, whose entries and mapped names are used without searching again. */
  entriesOf: z.optional(z.string()),
  rules: z._default(z.array(Rule).check(z.maxLength(100)), []),
  overrides: z._default(rowsOf(Override), []),
  whenTaken: z._default(WhenTaken, "stop"),
});
export type PlanRequest = z.infer<typeof PlanRequest>;

/** Comes with a `text/csv` body. */
export const MappingFileQuery = z.object({ path: z.optional(PathSchema), whenTaken: z._default(WhenTaken, "stop") });
export type MappingFileQuery = z.infer<typeof MappingFileQuery>;

/** The folder that the paths in an exported mapping file count from. */
export const MappingExportQuery = z.object({ path: z.optional(PathSchema) });

export const RowStatus = z.enum(["change", "unchanged", "skipped", "conflict"]);
export type RowStatus = z.infer<typeof RowStatus>;

export const Plan = z.object({
  id: z.string(),
  counts: z.object({ change: Count, unchanged: Count, skipped: Count, conflict: Count }),
  /** How many of the rows that change are folders. */
  changedFolders: Count,
  /** How many folders the search for entries could not read. */
  unreadable: Count,
});
export type Plan = z.infer<typeof Plan>;

export const PlanRow = z.object({
  path: PathSchema,
  kind: z.optional(EntryKind),
  /** The new name. */
  name: z.string(),
  status: RowStatus,
  reason: z.optional(z.string()),
});
export type PlanRow = z.infer<typeof PlanRow>;

export const PlanRowsQuery = z.object({ ...pageFields, status: z.optional(RowStatus) });
export type PlanRowsQuery = z.infer<typeof PlanRowsQuery>;

export const PlanRows = z.object({ total: Count, rows: z.array(PlanRow) });
export type PlanRows = z.infer<typeof PlanRows>;

export const IdParams = z.object({ id: z.string() });
