import { setImmediate as nextTurn } from "node:timers/promises";
import type { Action, Plan, PlanRows, PlanRowsQuery, RowStatus } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { chunksOf } from "../../pacing.ts";
import type { State } from "../../state/state.ts";
import type { Storage } from "../../storage/storage.ts";
import { type CheckedRow, isChange, showRow } from "../check/checked-row.ts";
import { viewKey } from "../jail.ts";
import { newId } from "../new-id.ts";
import { type Counts, readRows } from "../row-pages.ts";

const ROWS_PER_PAGE = 1000;
const PAGES_PER_WRITE = 10;
const KEPT_MS = 60 * 60 * 1000;
const USE_PRECISION_MS = 60 * 1000;

/** Plans that wait to be applied. Each belongs to the view that made it, whose paths its rows hold. */
export class PlanStore {
  constructor(private readonly state: State) {}

  async save(view: Storage, action: Action, rows: readonly CheckedRow[], unreadable: number): Promise<Plan> {
    const id = newId();
    const changedFolders = rows.reduce((sum, row) => sum + Number(isChange(row) && row.kind === "directory"), 0);
    const plan = { id, action, counts: countStatuses(rows), changedFolders, unreadable };
    const record = { id, view: viewKey(view), summary: JSON.stringify(plan), used_at: Date.now(), job_id: null };
    await this.state.write((tx) => tx.insertInto("plans").values(record).execute());

    // Nobody knows the id yet, so the pages need not arrive at once. The sweep takes what a crash leaves.
    let position = 0;
    for (const part of chunksOf(rows, ROWS_PER_PAGE * PAGES_PER_WRITE)) {
      const pages = Array.from(chunksOf(part, ROWS_PER_PAGE), (page) => ({
        plan_id: id,
        position: position++,
        counts: JSON.stringify(countStatuses(page)),
        content: JSON.stringify(page),
      }));
      await this.state.write((tx) => tx.insertInto("plan_pages").values(pages).execute());
      await nextTurn();
    }
    return plan;
  }

  /** Fails with `not_found` for another view's plan. Opening a plan keeps it for another hour. */
  async open(view: Storage, id: string): Promise<Plan & { jobId: string | null }> {
    const record = await this.own(view, id).executeTakeFirst();
    if (!record) throw planGone();
    if (Date.now() - record.used_at > USE_PRECISION_MS) {
      await this.state.write((tx) =>
        tx.updateTable("plans").set({ used_at: Date.now() }).where("id", "=", id).execute(),
      );
    }
    return { ...JSON.parse(record.summary), jobId: record.job_id };
  }

  async rows({ id }: Plan, query: PlanRowsQuery): Promise<PlanRows> {
    const { total, rows } = await readRows(await this.pageCounts(id), query, (position) => this.page(id, position));
    return { total, rows: rows.map(showRow) };
  }

  /** Every row, a page at a time. Throws rather than end short if the plan is removed meanwhile. */
  async *pages({ id, counts }: Plan): AsyncGenerator<CheckedRow[]> {
    const total = counts.change + counts.unchanged + counts.skipped + counts.conflict;
    for (let position = 0; position * ROWS_PER_PAGE < total; position++) {
      yield await this.page(id, position);
      await nextTurn();
    }
  }

  async remove(view: Storage, id: string): Promise<void> {
    if (await this.own(view, id).executeTakeFirst()) await this.delete(id);
  }

  async sweep(): Promise<void> {
    const old = this.state.db
      .selectFrom("plans")
      .select("id")
      .where("used_at", "<", Date.now() - KEPT_MS);
    for (const { id } of await old.execute()) await this.delete(id);
  }

  private own(view: Storage, id: string) {
    return this.state.db.selectFrom("plans").selectAll().where("id", "=", id).where("view", "=", viewKey(view));
  }

  private async delete(id: string): Promise<void> {
    await this.state.write((tx) => tx.deleteFrom("plans").where("id", "=", id).execute());
  }

  private async pageCounts(id: string): Promise<{ position: number; counts: Counts<RowStatus> }[]> {
    const pages = this.state.db.selectFrom("plan_pages").select(["position", "counts"]).where("plan_id", "=", id);
    return (await pages.orderBy("position").execute()).map((page) => ({ ...page, counts: JSON.parse(page.counts) }));
  }

  private async page(id: string, position: number): Promise<CheckedRow[]> {
    const page = await this.state.db
      .selectFrom("plan_pages")
      .select("content")
      .where("plan_id", "=", id)
      .where("position", "=", position)
      .executeTakeFirst();
    if (!page) throw planGone();
    return JSON.parse(page.content);
  }
}

export function planGone(): TreelineError {
  return new TreelineError("not_found", "There is no such plan. One is kept for an hour after its last use.");
}

function countStatuses(rows: readonly CheckedRow[]): Counts<RowStatus> {
  const counts = { change: 0, unchanged: 0, skipped: 0, conflict: 0 };
  for (const row of rows) counts[row.status]++;
  return counts;
}
