import type { Action, Job, MappingFileQuery, Plan, PlanRequest, PlanRows, PlanRowsQuery } from "@treeline/shared/api";
import { ROOT, type RootedPath } from "@treeline/shared/path";
import { Gate } from "../listing/gate.ts";
import type { Storage } from "../storage/storage.ts";
import { type Caller, refuseReadOnly } from "./caller.ts";
import { checkRows } from "./check/check.ts";
import type { CheckContext } from "./check/check-context.ts";
import type { Jobs } from "./jobs.ts";
import { readMapping } from "./mapping/read-mapping.ts";
import { writeMapping } from "./mapping/write-mapping.ts";
import type { WaitingChange } from "./order/order.ts";
import { readFolderList } from "./plan/folder-list.ts";
import { type Draft, draftPlan, folderRows, type Planning, renameRows } from "./plan/planner.ts";
import { refuseConflicts, toChanges } from "./plan/to-changes.ts";

const PLANS_AT_ONCE = 4;
/** A plan of a million rows takes most of a gigabyte to check or to apply, so those above this size take turns. */
const LARGE_ROWS = 100_000;

interface Parts extends Omit<Planning, "view" | "signal"> {
  readonly jobs: Jobs;
}

/** Makes, shows and applies plans. Only `apply` touches a file. */
export class Plans {
  private readonly planning = new Gate(PLANS_AT_ONCE, "plans");
  private readonly large = new Gate(1, "large plans");

  constructor(private readonly parts: Parts) {}

  fromRequest(caller: Caller, request: PlanRequest): Promise<Plan> {
    const whenTaken = "whenTaken" in request ? request.whenTaken : "stop";
    return this.make(caller, request.action, whenTaken, (planning) => draftPlan(planning, request));
  }

  fromMapping(caller: Caller, file: Uint8Array, { path = ROOT, whenTaken }: MappingFileQuery): Promise<Plan> {
    return this.make(caller, "rename", whenTaken, async (planning) => {
      const candidates = await readMapping(planning, path, file, planning.signal);
      return { rows: await renameRows(planning, candidates, { rules: [], overrides: [] }) };
    });
  }

  fromFolderList(caller: Caller, file: Uint8Array, folder: RootedPath): Promise<Plan> {
    return this.make(caller, "mkdir", "stop", async () => ({
      rows: await folderRows(await readFolderList(folder, file)),
    }));
  }

  async rows(view: Storage, id: string, query: PlanRowsQuery): Promise<PlanRows> {
    const { store } = this.parts;
    return store.rows(await store.open(view, id), query);
  }

  async asMapping(view: Storage, id: string, folder: RootedPath): Promise<AsyncIterable<string>> {
    const { store } = this.parts;
    return writeMapping(folder, store.pages(await store.open(view, id)));
  }

  remove(view: Storage, id: string): Promise<void> {
    return this.parts.store.remove(view, id);
  }

  async apply(caller: Caller, id: string, skipConflicts: boolean): Promise<Job> {
    const { store, jobs } = this.parts;
    const { view } = caller;
    refuseReadOnly(view);
    const plan = await store.open(view, id);
    if (plan.jobId) return jobs.get(view, plan.jobId);
    if (!skipConflicts && plan.counts.conflict > 0) {
      const conflicts = await store.rows(plan, { status: "conflict", offset: 0, limit: 1 });
      refuseConflicts(plan.action, conflicts.rows, conflicts.total);
    }
    return this.inTurn(plan.counts.change, caller.closed, async () => {
      const changes: WaitingChange[] = [];
      for await (const page of store.pages(plan)) changes.push(...(await toChanges(view, page)));
      return jobs.start(caller, plan.action, changes, { planId: id });
    });
  }

  private async make(
    { view, closed: signal }: Caller,
    action: Action,
    whenTaken: CheckContext["whenTaken"],
    draft: (planning: Planning) => Promise<Draft>,
  ): Promise<Plan> {
    refuseReadOnly(view);
    const planning = { ...this.parts, view, signal };
    const makesFolders = action === "mkdir" || action === "restore";
    return this.planning.run(async () => {
      const { rows, unreadable = 0 } = await draft(planning);
      return this.inTurn(rows.length, signal, async () => {
        const checked = await checkRows({ ...planning, whenTaken, makesFolders }, rows);
        signal.throwIfAborted();
        return this.parts.store.save(view, action, checked, unreadable);
      });
    }, signal);
  }

  private inTurn<T>(rows: number, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    return rows > LARGE_ROWS ? this.large.run(work, signal) : work();
  }
}
