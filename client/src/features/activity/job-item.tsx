import { useMutation } from "@tanstack/react-query";
import type { Job } from "@treeline/shared/api";
import { nameOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { Ban, CircleAlert, CircleCheck, Undo2 } from "lucide-react";
import { useRef } from "react";
import { isProblem, sendJson } from "../../files/api.ts";
import { labelOf, useInfo } from "../../files/info.ts";
import { titleOf } from "../../files/job-words.ts";
import { isFinished, isUndoable, undoJobs } from "../../files/jobs.ts";
import { NameText } from "../../files/name-text.tsx";
import { JobProgress } from "../../files/renames/job-progress.tsx";
import { visibleName } from "../../files/visible-name.ts";
import { Button } from "../../ui/button.tsx";
import { formatTime } from "../../ui/format.ts";
import { Spinner } from "../../ui/notice.tsx";

export function JobItem({ job, onShowRows }: { job: Job; onShowRows(): void }) {
  const info = useInfo();
  const details = useRef<HTMLButtonElement>(null);
  const undo = useMutation({ mutationFn: (skipConflicts: boolean) => undoJobs([job.id], { skipConflicts }) });
  const cancel = useMutation({ mutationFn: () => sendJson("POST", `jobs/${job.id}/cancel`) });
  const mayChange = info?.readOnly === false;
  const canUndo = mayChange && isUndoable(job);
  const error = canUndo ? undo.error : isFinished(job) ? null : cancel.error;
  const isSimple = job.entries === 1 && job.state === "done";

  /** The pressed button is about to go, so the focus moves to one that stays. */
  const act = (run: () => void) => () => {
    details.current?.focus();
    run();
  };

  return (
    <li className="activity-job" data-state={job.state}>
      <StateIcon job={job} />
      <div className="activity-job-body">
        <h3>{titleOf(job)}</h3>
        <Byline job={job} folder={job.path} />
        {job.first && job.entries > 1 && (
          <p className="truncate">
            {job.action === "rename" && (
              <>
                <NameText name={nameOf(job.first.path)} /> →{" "}
              </>
            )}
            <NameText name={job.first.name} />, …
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

/** When, where and by whom. */
export function Byline({ job: { createdAt, actor }, folder }: { job: Job; folder: RootedPath }) {
  const info = useInfo();
  return (
    <p className="muted">
      <time dateTime={createdAt}>{formatTime(createdAt)}</time>
      {actor && ` · by ${visibleName(actor)}`} · in <NameText name={folder === ROOT ? labelOf(info, ROOT) : folder} />
    </p>
  );
}

export function StateIcon({ job }: { job: Job }) {
  if (job.state === "done") return <CircleCheck role="img" aria-label="Done" />;
  if (job.state === "failed") return <CircleAlert role="img" aria-label="Failed" />;
  return job.state === "cancelled" ? <Ban aria-hidden /> : <Spinner />;
}
