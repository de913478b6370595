import type { MappingFileQuery, Plan, PlanRequest } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { ROOT } from "@treeline/shared/path";
import type { Listings } from "../../listing/listings.ts";
import { forEachPaced } from "../../pacing.ts";
import type { Storage } from "../../storage/storage.ts";
import { readMapping } from "../mapping/read-mapping.ts";
import { propose } from "../rules/propose.ts";
import { selectCandidates } from "../select/select.ts";
import { checkRows } from "./check.ts";
import { type CheckedRow, toRow } from "./checked-row.ts";
import type { PlanStore } from "./plan-store.ts";
import type { Candidate } from "./proposal.ts";

export interface Planning {
  readonly view: Storage;
  readonly listings: Listings;
  readonly plans: PlanStore;
  readonly signal: AbortSignal;
}

interface Found {
  readonly candidates: readonly Candidate[];
  readonly unreadable: number;
}

export async function planFromRequest(planning: Planning, request: PlanRequest): Promise<Plan> {
  return planFor(planning, await findCandidates(planning, request), request);
}

export async function planFromFile(planning: Planning, file: Uint8Array, query: MappingFileQuery): Promise<Plan> {
  const candidates = await readMapping(planning, query.path ?? ROOT, file, planning.signal);
  return planFor(planning, { candidates, unreadable: 0 }, { rules: [], overrides: [], whenTaken: query.whenTaken });
}

async function planFor(
  planning: Planning,
  { candidates, unreadable }: Found,
  { rules, overrides, whenTaken }: Pick<PlanRequest, "rules" | "overrides" | "whenTaken">,
): Promise<Plan> {
  const rows: CheckedRow[] = [];
  const proposals = await propose(planning, candidates, rules, overrides, planning.signal);
  await forEachPaced(proposals, (proposal) => rows.push(toRow(proposal)));
  await checkRows(planning, rows, whenTaken);
  planning.signal.throwIfAborted();
  return planning.plans.save(planning.view, rows, unreadable);
}

async function findCandidates(
  { view, plans, signal }: Planning,
  { select, mapping, entriesOf }: PlanRequest,
): Promise<Found> {
  if ([select, mapping, entriesOf].filter((source) => source !== undefined).length !== 1) {
    throw new TreelineError("invalid_input", 'A plan needs exactly one of "select", "mapping" and "entriesOf".');
  }
  if (select) return selectCandidates(view, select, signal);
  if (mapping)
    return { candidates: mapping.map(({ path, kind, name }) => ({ path, kind, mapped: name })), unreadable: 0 };

  const earlier = await plans.open(view, entriesOf ?? "");
  const candidates: Candidate[] = [];
  for await (const page of plans.pages(earlier)) {
    for (const { path, kind, mapped } of page) candidates.push({ path, kind, mapped });
  }
  return { candidates, unreadable: earlier.unreadable };
}
