import type { EntryKind, RowStatus } from "@treeline/shared/api";
import type { ErrorCode } from "@treeline/shared/error";
import type { RootedPath } from "@treeline/shared/path";
import type { Proposal } from "./proposal.ts";

/** A row of a plan. It starts as a `change`, and each check may settle it otherwise. */
export interface CheckedRow {
  readonly path: RootedPath;
  readonly mapped: string | undefined;
  kind: EntryKind | undefined;
  /** The new name. */
  name: string;
  status: RowStatus;
  reason: string | undefined;
  /** The error that a conflict amounts to. */
  code: ErrorCode | undefined;
  /** What the entry was at the check. One that is set before the check has to match. */
  identity: string | null | undefined;
  /** The entry's folder, where `path` reaches it through a symlink. */
  realFolder: RootedPath | undefined;
  /** The old name of the row that has to give up this one's new name first. */
  after: string | undefined;
}

export function toRow({ path, mapped, kind, name, skip }: Proposal): CheckedRow {
  return {
    path,
    mapped,
    kind,
    name,
    status: skip === undefined ? "change" : "skipped",
    reason: skip,
    code: undefined,
    identity: undefined,
    realFolder: undefined,
    after: undefined,
  };
}

export function isChange(row: CheckedRow): boolean {
  return row.status === "change";
}

export function markConflict(row: CheckedRow, code: ErrorCode, reason: string): void {
  row.status = "conflict";
  row.code = code;
  row.reason = reason;
}

export function markSkipped(row: CheckedRow, reason: string): void {
  row.status = "skipped";
  row.reason = reason;
}
