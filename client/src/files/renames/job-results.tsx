// biome-ignore-all lint/a11y/useSemanticElements: a virtual list places its rows itself, which a table element forbids.
// biome-ignore-all lint/a11y/useFocusableInteractive: the rows of a table are not interactive.

import type { Job, JobRow, RowResult } from "@treeline/shared/api";
import { Check, Clock, Minus, X } from "lucide-react";
import { useState } from "react";
import { ErrorNotice } from "../../ui/notice.tsx";
import { VirtualRows } from "../../ui/virtual-rows.tsx";
import { ColumnHeadings, NewName, OldPath, Reason } from "./rename-cells.tsx";
import { StatusTabs } from "./status-tabs.tsx";
import { useRowHeight } from "./use-row-height.ts";
import { useRowWindow } from "./use-row-window.ts";

const RESULTS = [
  { id: "done", label: "Renamed", icon: Check },
  { id: "failed", label: "Failed", icon: X, isBad: true },
  { id: "skipped", label: "Skipped", icon: Minus },
  { id: "pending", label: "Waiting", icon: Clock },
] as const;

export function rowCountOf({ counts }: Job): number {
  return counts.done + counts.failed + counts.skipped + counts.pending;
}

/** What became of each row of a job. It keeps up with the `job` that it is given. */
export function JobResults({ job }: { job: Job }) {
  const [tab, setTab] = useState<RowResult | "all">(job.counts.failed > 0 ? "failed" : "all");
  const tabs = [
    { id: "all" as const, label: "All", count: rowCountOf(job) },
    ...RESULTS.map((result) => ({ ...result, count: job.counts[result.id] })),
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
  if (rows.error) return <ErrorNotice title="The rows cannot be shown" error={rows.error} onRetry={rows.retry} />;
  return (
    <>
      <ColumnHeadings before="Old name" after="New name" />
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
                <OldPath row={row} folder={job.path} />
              </span>
              <span role="cell">
                <NewName row={row} />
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
