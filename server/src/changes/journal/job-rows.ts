import type { JobRow, JobRows, JobRowsQuery } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { nameOf } from "@treeline/shared/path";
import type { Storage } from "../../storage/storage.ts";
import { isRename } from "../order/change.ts";
import { addressAt, resultOf, type TaggedRow, tagRows } from "../order/row-state.ts";
import { readRows } from "../row-pages.ts";
import { countsOf, type JobRecord, showChange } from "./job-record.ts";
import type { Journal } from "./journal.ts";

/** The rows of a job that the view can see, in the order in which they run. */
export async function jobRows(journal: Journal, view: Storage, job: JobRecord, query: JobRowsQuery): Promise<JobRows> {
  const pages = (await journal.batches(job.id)).map((page) => ({ ...page, counts: countsOf(job, page.counts) }));
  return readRows(pages, query, async (position) =>
    tagRows(job.id, position, await journal.batch(job.id, position)).map((tagged) => describe(view, job, tagged)),
  );
}

function describe(view: Storage, job: JobRecord, tagged: TaggedRow): JobRow {
  const row = { ...showChange(view, tagged.row), kind: tagged.row.kind };
  const status = resultOf(tagged.row);
  if (status === "failed") return { ...row, status, code: tagged.row.error?.code, reason: failureOf(tagged) };
  if (status === "done" || (status === "pending" && job.finished_at === null)) return { ...row, status };
  const reason = job.cancelled_at === null ? "It depends on a row that failed." : "The job was cancelled.";
  return { ...row, status: "skipped", reason };
}

/** The error of the first row that failed. */
export async function firstFailure(journal: Journal, id: string): Promise<TreelineError | undefined> {
  const summary = (await journal.batches(id)).find(({ counts }) => counts.failed > 0);
  if (!summary) return undefined;
  const rows = tagRows(id, summary.position, await journal.batch(id, summary.position));
  const failed = rows.find(({ row }) => resultOf(row) === "failed");
  return failed && new TreelineError(failed.row.error?.code ?? "conflict", failureOf(failed));
}

/** Says where a failed row's entry is, unless it has its old name. */
function failureOf(tagged: TaggedRow): string {
  const { at, error } = tagged.row;
  const cause = error?.message ?? "It could get neither its new name nor its old one back.";
  if (at === "target" && tagged.row.op === "trash") return `${cause} It is in the trash.`;
  return at === "source" || !isRename(tagged.row)
    ? cause
    : `${cause} It is now called "${nameOf(addressAt(tagged, at))}".`;
}
