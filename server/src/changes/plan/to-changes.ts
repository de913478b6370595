import type { PlanRow } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { childOf, nameOf, parentOf, toName } from "@treeline/shared/path";
import { forEachPaced } from "../../pacing.ts";
import { addressOf } from "../../storage/address.ts";
import type { Storage } from "../../storage/storage.ts";
import type { Change } from "../order/order.ts";
import { type CheckedRow, isChange } from "./checked-row.ts";

/** The rows that change, by address. */
export async function toChanges(view: Storage, rows: readonly CheckedRow[]): Promise<Change[]> {
  const changes: Change[] = [];
  await forEachPaced(rows.filter(isChange), ({ path, realFolder, name, kind, identity, after }) => {
    const folder = addressOf(view, realFolder ?? parentOf(path));
    if (!folder || !kind) throw new Error("A row that changes has not been checked.");
    changes.push({
      source: childOf(folder, nameOf(path)),
      target: childOf(folder, toName(name)),
      kind,
      identity: identity ?? null,
      after: after === undefined ? undefined : childOf(folder, toName(after)),
    });
  });
  return changes;
}

/** Throws `conflict`, naming the first, if any of the rows is one. */
export function refuseConflicts(rows: readonly PlanRow[], total?: number): void {
  const conflicts = rows.filter((row) => row.status === "conflict");
  if (!conflicts[0]) return;
  const others = (total ?? conflicts.length) - 1;
  const more = others === 0 ? "" : ` ${others} more ${others === 1 ? "row is" : "rows are"} in conflict.`;
  throw new TreelineError("conflict", `Cannot rename ${conflicts[0].path}: ${conflicts[0].reason}${more}`);
}
