import type { Job } from "@treeline/shared/api";
import { formatNumber } from "../../ui/format.ts";
import { describeProgress, doneWordOf } from "../job-words.ts";
import { isFinished } from "../jobs.ts";
import { visibleText } from "../visible-name.ts";
import "./renames.css";

/** How far a job has come, or how it ended. */
export function JobProgress({ job }: { job: Job }) {
  const { done, total } = job.bytes?.total ? job.bytes : job;
  return (
    <div className="job-progress">
      {!isFinished(job) && <progress aria-label="Progress" value={done} max={total} />}
      <p className="muted">{describeState(job)}</p>
      {job.detail && <p data-bad={job.state === "failed" || undefined}>{visibleText(job.detail)}</p>}
    </div>
  );
}

function describeState(job: Job): string {
  const { state, counts } = job;
  if (state === "queued") return "Waiting to start";
  if (state === "running") return describeProgress(job);
  const parts = [`${formatNumber(counts.done)} ${doneWordOf(job).toLowerCase()}`];
  if (counts.failed > 0) parts.push(`${formatNumber(counts.failed)} failed`);
  if (counts.skipped > 0) parts.push(`${formatNumber(counts.skipped)} skipped`);
  return (state === "cancelled" ? "Cancelled: " : "") + parts.join(", ");
}
