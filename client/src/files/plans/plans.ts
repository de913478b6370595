import type { Job, Plan, PlanRequest, PlanRows, RowStatus } from "@treeline/shared/api";
import { getJson, request, sendJson } from "../api.ts";
import { visibleText } from "../visible-name.ts";

/** How many rows a question shows. */
const ROWS_SHOWN = 100;

export function makePlan(wanted: PlanRequest, signal?: AbortSignal): Promise<Plan> {
  return sendJson("POST", "plans", wanted, signal);
}

export function firstRows({ id }: Plan, status: RowStatus): Promise<PlanRows> {
  return getJson(`plans/${id}/rows`, { status, limit: ROWS_SHOWN });
}

/** Leaves out the rows that are conflicts. */
export function applyPlan({ id }: Plan): Promise<Job> {
  return sendJson("POST", `plans/${id}/apply`, { skipConflicts: true });
}

/** A failure does no harm: the server removes old plans itself. */
export function discardPlan({ id }: Plan): void {
  request(`plans/${id}`, {}, { method: "DELETE" }).catch(() => {});
}

/** For a form, which shows a refusal under its fields. Rejects with the reason if any row is a conflict. */
export async function startWhole(wanted: PlanRequest): Promise<Job | undefined> {
  const plan = await makePlan(wanted);
  if (plan.counts.conflict === 0 && plan.counts.change > 0) return applyPlan(plan);
  try {
    const [conflict] = plan.counts.conflict > 0 ? (await firstRows(plan, "conflict")).rows : [];
    if (conflict) throw new Error(visibleText(conflict.reason ?? ""));
    return undefined;
  } finally {
    discardPlan(plan);
  }
}
