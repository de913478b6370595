// biome-ignore-all lint/a11y/useSemanticElements: a virtual list places its rows itself, which a table element forbids.
// biome-ignore-all lint/a11y/useFocusableInteractive: the rows of a table are not interactive.

import type { Job, JobRow, RowResult } from "@treeline/shared/api";
import { Check, Clock, Minus, X } from "lucide-react";
import { useState } from "react";
import { ErrorNotice } from "../../ui/notice.tsx";
import { VirtualRows } from "../../ui/virtual-rows.tsx";
import { doneWordOf, rowCountOf } from "../job-words.ts";
import { ColumnHeadings, NewName, NewPath, OldPath, oldNameOf, Reason } from "./rename-cells.tsx";
import { StatusTabs } from "./status-tabs.tsx";
import { useRowHeight } from "./use-row-height.ts";
import { useRowWindow } from "./use-row-window.ts";

const RESULTS = [
  { id: "done", label: "Done", icon: Check },
  { id: "failed", label: "Failed", icon: X },
  { id: "skipped", label: "Skipped", icon: Minus },
  { id: "pending", label: "Waiting", icon: Clock },
] as const;

/** What became of each row of a job. It keeps up with the `job` that it is given. */
export function JobResults({ job }: { job: Job }) {
  const [tab, setTab] = useState<RowResult | "all">(job.counts.failed > 0 ? "failed" : "all");
  const tabs = [
    { id: "all" as const, label: "All", count: rowCountOf(job) },
    ...RESULTS.map(({ id, label }) => ({
      id,
      label: id === "done" ? doneWordOf(job) : label,
      isBad: id === "failed",
      count: job.counts[id],
    })),
  ];
  return (
    <StatusTabs tabs={tabs} selected={tab} onSelect={setTab}>
      <ResultRows job={job} status={tab === "all" ? undefined : tab} />
    </StatusTabs>
  );
}

function ResultRows({ job, status }: { job: Job; status: RowResult | undefined }) {
  const rows = useRowWindow<JobRow>(`jobs/${job.id}/rows`, status, JSON.stringify(job.counts));
  const rowHeight = useRowHeight();
  const count = status ? job.counts[status] : rowCountOf(job);
  const isRename = job.action === "rename";
  const hasDestination = job.action === "move" || (!job.undoOf && (job.action === "copy" || job.action === "restore"));
  if (rows.error) return <ErrorNotice title="The rows cannot be shown" error={rows.error} onRetry={rows.retry} />;
  return (
    <>
      <ColumnHeadings
        before={isRename ? "Old name" : "Entry"}
        after={isRename ? "New name" : hasDestination ? "To" : ""}
      />
      <VirtualRows
        role="table"
        aria-label="Results"
        aria-rowcount={count}
        tabIndex={0}
        className="rename-rows"
        count={count}
        rowHeight={rowHeight}
        onRangeChange={rows.onRangeChange}
        renderRow={(index, style) => {
          const row = rows.rowAt(index);
          const result = RESULTS.find(({ id }) => id === row?.status);
          if (!row || !result) return null;
          return (
            <div role="row" aria-rowindex={index + 1} className="rename-row" data-status={row.status} style={style}>
              <span role="cell">
                <result.icon role="img" aria-label={result.label} />
              </span>
              <span role="cell">
                <OldPath row={isRename ? row : { ...row, name: oldNameOf(row) }} folder={job.path} />
              </span>
              <span role="cell">
                {isRename && <NewName row={row} />}
                {hasDestination && <NewPath row={row} />}
              </span>
              <span role="cell">
                <Reason text={row.reason} isBad={row.status === "failed"} />
              </span>
            </div>
          );
        }}
      />
    </>
  );
}
