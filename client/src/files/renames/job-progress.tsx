import type { Job } from "@treeline/shared/api";
import { formatNumber } from "../../ui/format.ts";
import { isFinished } from "../jobs.ts";
import { visibleText } from "../visible-name.ts";
import "./renames.css";

/** How far a job has come, or how it ended. */
export function JobProgress({ job }: { job: Job }) {
  return (
    <div className="job-progress">
      {!isFinished(job) && <progress aria-label="Progress" value={job.done} max={job.total} />}
      <p className="muted">{describeState(job)}</p>
      {job.detail && <p data-bad={job.state === "failed" || undefined}>{visibleText(job.detail)}</p>}
    </div>
  );
}

function describeState({ state, done, total, counts }: Job): string {
  if (state === "queued") return "Waiting to start";
  if (state === "running") return `${formatNumber(done)} of ${formatNumber(total)}`;
  const parts = [`${formatNumber(counts.done)} renamed`];
  if (counts.failed > 0) parts.push(`${formatNumber(counts.failed)} failed`);
  if (counts.skipped > 0) parts.push(`${formatNumber(counts.skipped)} skipped`);
  return (state === "cancelled" ? "Cancelled: " : "") + parts.join(", ");
}
