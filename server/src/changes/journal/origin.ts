import type { Kysely, Transaction } from "kysely";
import type { Tables } from "../../state/tables.ts";
import { planGone } from "../plan/plan-store.ts";

/** What a job carries out. A plan is applied once, a staged file is placed once, and a `whole` undo is made once. */
export type Origin = { planId: string } | { stagedId: string } | { undoOf: string; whole: boolean } | undefined;

/** Ties the origin to the new job, or gives the job that it is tied to already. */
export async function attach(tx: Transaction<Tables>, id: string, origin: Origin): Promise<string | undefined> {
  if (!origin) return undefined;
  if ("planId" in origin) {
    const plan = await tx.selectFrom("plans").select("job_id").where("id", "=", origin.planId).executeTakeFirst();
    if (!plan) throw planGone();
    if (plan.job_id) return plan.job_id;
    await tx.updateTable("plans").set({ job_id: id }).where("id", "=", origin.planId).execute();
    return undefined;
  }
  if ("stagedId" in origin) {
    const placing = await jobPlacing(tx, origin.stagedId);
    if (!placing) await tx.updateTable("staged").set({ job_id: id }).where("id", "=", origin.stagedId).execute();
    return placing;
  }
  const undone = await tx.selectFrom("jobs").select("undone_by").where("id", "=", origin.undoOf).executeTakeFirst();
  if (undone?.undone_by) return undone.undone_by;
  if (origin.whole) await tx.updateTable("jobs").set({ undone_by: id }).where("id", "=", origin.undoOf).execute();
  await reopenWhatItUndid(tx, origin.undoOf);
  return undefined;
}

/** The job that has given the staged file its name, or is about to. */
export async function jobPlacing(db: Kysely<Tables>, stagedId: string): Promise<string | undefined> {
  const job = await db
    .selectFrom("staged")
    .innerJoin("jobs", "jobs.id", "staged.job_id")
    .select("jobs.id")
    .where("staged.id", "=", stagedId)
    .where("jobs.state", "not in", ["failed", "cancelled"])
    .executeTakeFirst();
  return job?.id;
}

/** An undo that fell short, or is itself undone, leaves the job before it open to another. */
export async function reopenWhatItUndid(tx: Transaction<Tables>, id: string): Promise<void> {
  const undone = tx.selectFrom("jobs").select("undo_of").where("id", "=", id);
  await tx.updateTable("jobs").set({ undone_by: null }).where("id", "=", undone).where("undone_by", "=", id).execute();
}
