import { useMutation } from "@tanstack/react-query";
import type { Job } from "@treeline/shared/api";
import { nameOf, ROOT } from "@treeline/shared/path";
import { Ban, CircleAlert, CircleCheck, Undo2 } from "lucide-react";
import { useRef } from "react";
import { isProblem, sendJson } from "../../files/api.ts";
import { labelOf, useInfo } from "../../files/info.ts";
import { isFinished, undoJob } from "../../files/jobs.ts";
import { NameText } from "../../files/name-text.tsx";
import { JobProgress } from "../../files/renames/job-progress.tsx";
import { rowCountOf } from "../../files/renames/job-results.tsx";
import { Button } from "../../ui/button.tsx";
import { formatCount, formatTime } from "../../ui/format.ts";
import { Spinner } from "../../ui/notice.tsx";

export function JobItem({ job, onShowRows }: { job: Job; onShowRows(): void }) {
  const info = useInfo();
  const details = useRef<HTMLButtonElement>(null);
  const undo = useMutation({ mutationFn: (skipConflicts: boolean) => undoJob(job, { skipConflicts }) });
  const cancel = useMutation({ mutationFn: () => sendJson("POST", `jobs/${job.id}/cancel`) });
  const mayChange = info?.readOnly === false;
  const canUndo = mayChange && isFinished(job) && job.counts.done > 0 && !job.undoneBy;
  const error = canUndo ? undo.error : isFinished(job) ? null : cancel.error;
  const isSimple = rowCountOf(job) === 1 && job.state === "done";

  /** The pressed button is about to go, so the focus moves to one that stays. */
  const act = (run: () => void) => () => {
    details.current?.focus();
    run();
  };

  return (
    <li className="activity-job" data-state={job.state}>
      <StateIcon job={job} />
      <div className="activity-job-body">
        <h3>
          <JobTitle job={job} />
        </h3>
        <p className="muted">
          <time dateTime={job.createdAt}>{formatTime(job.createdAt)}</time> · in{" "}
          <NameText name={job.path === ROOT ? labelOf(info, ROOT) : job.path} />
        </p>
        {job.first && rowCountOf(job) > 1 && (
          <p className="truncate">
            <NameText name={nameOf(job.first.path)} /> → <NameText name={job.first.name} />, …
          </p>
        )}
        {!isSimple && <JobProgress job={job} />}
        {error && (
          <p className="activity-error" role="alert">
            {canUndo && "Not undone. "}
            {error.message}
          </p>
        )}
        <div className="activity-actions">
          {mayChange && !isFinished(job) && (
            <Button disabled={cancel.isPending || cancel.isSuccess} onClick={act(() => cancel.mutate())}>
              Cancel
            </Button>
          )}
          {canUndo && (
            <Button icon={Undo2} disabled={undo.isPending} onClick={act(() => undo.mutate(false))}>
              Undo
            </Button>
          )}
          {canUndo && isProblem(undo.error, "conflict") && job.counts.done > 1 && (
            <Button onClick={act(() => undo.mutate(true))}>Undo the rest</Button>
          )}
          <Button ref={details} onClick={onShowRows}>
            Details
          </Button>
          {job.undoneBy && <span className="activity-undone">Undone</span>}
        </div>
      </div>
    </li>
  );
}

export function JobTitle({ job }: { job: Job }) {
  const count = rowCountOf(job);
  const back = job.undoOf ? " back" : "";
  if (count !== 1 || !job.first) return `Rename ${formatCount(count, "entry", "entries")}${back}`;
  return (
    <>
      Rename “<NameText name={nameOf(job.first.path)} />”{back} to “<NameText name={job.first.name} />”
    </>
  );
}

function StateIcon({ job }: { job: Job }) {
  if (job.state === "done") return <CircleCheck role="img" aria-label="Done" />;
  if (job.state === "failed") return <CircleAlert role="img" aria-label="Failed" />;
  return job.state === "cancelled" ? <Ban aria-hidden /> : <Spinner />;
}
