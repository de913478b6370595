import { useMutation } from "@tanstack/react-query";
import { commonAncestor } from "@treeline/shared/path";
import { Undo2 } from "lucide-react";
import type { MouseEvent } from "react";
import { useInfo } from "../../files/info.ts";
import { isUndoable, undoJobs } from "../../files/jobs.ts";
import { NameText } from "../../files/name-text.tsx";
import { Button } from "../../ui/button.tsx";
import { formatCount } from "../../ui/format.ts";
import type { Run } from "./fold-uploads.ts";
import { Byline, StateIcon } from "./job-item.tsx";

/** Several uploads as one item. They come newest first. */
export function UploadsItem({ jobs, onUnfold }: { jobs: Run; onUnfold(): void }) {
  const [latest] = jobs;
  const mayChange = useInfo()?.readOnly === false;
  const undoable = jobs.filter(isUndoable);
  const undo = useMutation({ mutationFn: () => undoJobs(undoable.map(({ id }) => id).reverse()) });

  /** The pressed button is about to go, so the focus moves to the panel. */
  const act = (run: () => void) => (event: MouseEvent) => {
    event.currentTarget.closest<HTMLElement>("[role=dialog]")?.focus();
    run();
  };

  return (
    <li className="activity-job" data-state="done">
      <StateIcon job={latest} />
      <div className="activity-job-body">
        <h3>
          {latest.undoOf ? "Undo: upload" : "Upload"} {formatCount(jobs.length, "file")}
        </h3>
        <Byline job={latest} folder={jobs.map(({ path }) => path).reduce(commonAncestor)} />
        <p className="truncate">
          <NameText name={latest.first?.name ?? ""} />, …
        </p>
        {undo.error && (
          <p className="activity-error" role="alert">
            Not all were undone. {undo.error.message}
          </p>
        )}
        <div className="activity-actions">
          {mayChange && undoable.length > 0 && (
            <Button icon={Undo2} disabled={undo.isPending} onClick={act(() => undo.mutate())}>
              Undo
            </Button>
          )}
          <Button onClick={act(onUnfold)}>Show each</Button>
          {undoable.length === 0 && <span className="activity-undone">Undone</span>}
        </div>
      </div>
    </li>
  );
}
