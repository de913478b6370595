import type { RowResult } from "@treeline/shared/api";
import type { Tally } from "../journal/job-record.ts";
import type { BatchSummary } from "../journal/journal.ts";
import type { Counts } from "../row-pages.ts";

/** A running job's tally, ahead of what its journal has recorded. */
export class Progress {
  private readonly rows = { pending: 0, done: 0, failed: 0, skipped: 0 };
  private readonly objects = { done: 0, total: 0 };
  private readonly bytes = { done: 0, total: 0 };
  private arrivedInWave = 0;

  constructor(batches: readonly BatchSummary[]) {
    for (const { counts } of batches) this.add(counts, 1);
  }

  get tally(): Tally {
    const { pending, done } = this.rows;
    const rows = { ...this.rows, pending: pending - this.arrivedInWave, done: done + this.arrivedInWave };
    return { rows, objects: { ...this.objects }, bytes: { ...this.bytes } };
  }

  rowArrived(): void {
    this.arrivedInWave++;
  }

  /** A listener for one copy, which hears that copy's running totals. */
  watchCopy(unit: "objects" | "bytes"): (done: number, total: number) => void {
    let last = { done: 0, total: 0 };
    return (done, total) => {
      this[unit].done += done - last.done;
      this[unit].total += total - last.total;
      last = { done, total };
    };
  }

  waveEnded(before: Counts<RowResult>, after: Counts<RowResult>): void {
    this.arrivedInWave = 0;
    this.add(before, -1);
    this.add(after, 1);
  }

  private add(counts: Counts<RowResult>, sign: 1 | -1): void {
    for (const result of ["pending", "done", "failed", "skipped"] as const) this.rows[result] += sign * counts[result];
  }
}
