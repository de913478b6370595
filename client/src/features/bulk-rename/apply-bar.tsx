import { useMutation } from "@tanstack/react-query";
import type { Job, Plan } from "@treeline/shared/api";
import { isProblem } from "../../files/api.ts";
import { applyPlan } from "../../files/plans/plans.ts";
import { Button } from "../../ui/button.tsx";
import { formatCount } from "../../ui/format.ts";
import { Spinner } from "../../ui/notice.tsx";
import type { Planning } from "./use-plan.ts";

interface ApplyBarProps {
  planning: Planning;
  onStart(job: Job): void;
  onLapse(): void;
  onCancel(): void;
}

export function ApplyBar({ planning, onStart, onLapse, onCancel }: ApplyBarProps) {
  const { plan, state } = planning;
  const apply = useMutation({
    mutationFn: applyPlan,
    onSuccess: onStart,
    onError: (error) => isProblem(error, "not_found") && onLapse(),
  });
  const error = apply.variables === plan ? apply.error : null;
  const canApply = plan && state === "current" && plan.counts.change > 0 && !apply.isPending;
  const hasConflicts = plan !== undefined && plan.counts.conflict > 0;
  const start = canApply ? () => apply.mutate(plan) : undefined;

  return (
    <>
      <p
        className="bulk-summary"
        role="status"
        data-bad={error || (hasConflicts && state === "current") ? "" : undefined}
      >
        {state === "working" && <Spinner />}
        {error?.message ?? summaryOf(planning)}
      </p>
      <Button className="bulk-cancel" onClick={onCancel}>
        Cancel
      </Button>
      {hasConflicts && plan.counts.change > 0 && (
        <Button disabled={!start} onClick={start}>
          Skip {formatCount(plan.counts.conflict, "conflict")} and rename
        </Button>
      )}
      <Button variant="primary" disabled={!start || hasConflicts} onClick={start}>
        {plan && plan.counts.change > 0 && state !== "failed" ? `Rename ${describeChanges(plan)}` : "Rename"}
      </Button>
    </>
  );
}

function summaryOf({ plan, state }: Planning): string {
  if (state === "invalid") return "Correct the marked field to update the preview.";
  if (state === "working") return "Updating the preview…";
  if (state === "failed" || !plan) return "";
  const { change, conflict, skipped } = plan.counts;
  if (conflict > 0) return `${formatCount(conflict, "conflict")} to resolve.`;
  if (change === 0) return "No name changes yet.";
  const skipping = skipped > 0 ? `${formatCount(skipped, "entry", "entries")} will be skipped. ` : "";
  return `${skipping}You can undo this from Activity.`;
}

function describeChanges({ counts: { change }, changedFolders }: Plan): string {
  if (changedFolders === change) return formatCount(change, "folder");
  return changedFolders === 0 ? formatCount(change, "file") : formatCount(change, "entry", "entries");
}
