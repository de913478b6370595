import type { Job, Plan, PlanRequest } from "@treeline/shared/api";
import { formatCount } from "../../ui/format.ts";
import { dismissToast, showToast } from "../../ui/toast.tsx";
import { messageOf } from "../api.ts";
import { holdReloads } from "../changes.ts";
import { JOB_WORDS } from "../job-words.ts";
import { followJob } from "../jobs.ts";
import { prompt } from "../prompts.tsx";
import { visibleText } from "../visible-name.ts";
import { type Choice, ConflictDialog } from "./conflict-dialog.tsx";
import { applyPlan, discardPlan, firstRows, makePlan } from "./plans.ts";

const SLOW_PLAN_MS = 400;

interface Steps {
  /** Has the last word on a plan that is ready. */
  confirm?(plan: Plan): Promise<boolean>;
  onStart?(): void;
}

/** Plans a change, asks what to do about conflicts, and follows the job. Undefined if none was made. Never rejects. */
export async function runPlan(wanted: PlanRequest, { confirm, onStart }: Steps = {}): Promise<Job | undefined> {
  const nothing = `Nothing was ${JOB_WORDS[wanted.action].done.toLowerCase()}.`;
  try {
    const plan = await settle(wanted);
    if (!plan) return undefined;
    if (plan.counts.change === 0) showToast({ message: `${nothing} ${whyNothing(plan)}` });
    if (plan.counts.change === 0 || (confirm && !(await confirm(plan)))) return void discardPlan(plan);
    const follow = (job: Job) => {
      onStart?.();
      return followJob(job);
    };
    return await holdReloads(applyPlan(plan).then(follow));
  } catch (error) {
    showToast({ message: `${nothing} ${messageOf(error)}`, lasting: true });
    return undefined;
  }
}

/** A plan whose conflicts, if it still has any, are to be left out. Undefined if it was called off. */
async function settle(wanted: PlanRequest): Promise<Plan | undefined> {
  const plan = await planPatiently(wanted);
  if (!plan || plan.counts.conflict + plan.unreadable === 0) return plan;
  const { rows } = await firstRows(plan, "conflict");
  const mayChoose = "whenTaken" in wanted && wanted.whenTaken === "stop" && wanted.action !== "rename";
  const isTaken = mayChoose && rows.some(({ code }) => code === "exists");
  if (!isTaken && plan.counts.change === 0 && rows.length <= 1) {
    discardPlan(plan);
    throw new Error(visibleText(rows[0]?.reason ?? `${formatCount(plan.unreadable, "folder")} could not be read.`));
  }
  const choice = await prompt<Choice>((answer) => <ConflictDialog {...{ plan, rows, isTaken }} onChoose={answer} />);
  if (choice === "rest") return plan;
  discardPlan(plan);
  return choice !== "cancel" && mayChoose ? settle({ ...wanted, whenTaken: choice }) : undefined;
}

/** Finding many entries takes a while, so it shows and can be called off. */
async function planPatiently(wanted: PlanRequest): Promise<Plan | undefined> {
  const calledOff = new AbortController();
  const toast = { message: "Checking…", action: { label: "Cancel", run: () => calledOff.abort() }, lasting: true };
  const timer = setTimeout(() => showToast(toast), SLOW_PLAN_MS);
  try {
    return await makePlan(wanted, calledOff.signal);
  } catch (error) {
    if (calledOff.signal.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    dismissToast(toast);
  }
}

function whyNothing({ action, counts }: Plan): string {
  if (counts.skipped > 0) return "Every entry was skipped.";
  if (counts.unchanged === 0) return "The entries are no longer there.";
  return action === "move" ? "It is all there already." : "It is all as you asked already.";
}
