import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Plan } from "@treeline/shared/api";
import { apiUrl, timeRequest } from "./http.ts";

type Server = { url: string };

/** Makes a plan, applies it, and waits for the job. `applyMs` leaves the planning out. */
export async function timePlanAndJob(server: Server, request: unknown) {
  const started = performance.now();
  const plan = await timeRequest(apiUrl(server, "plans"), request);
  const applied = await timeRequest(apiUrl(server, `plans/${plan.json<Plan>().id}/apply`), {});
  await waitUntilDone(server, applied.json());
  const ms = performance.now() - started;
  return { ms, applyMs: ms - plan.ms };
}

/** Throws unless the job succeeds. It asks less often as time goes on, which adds at most 2% or 20 ms. */
export async function waitUntilDone(server: Server, started: Job): Promise<void> {
  const since = performance.now();
  let job = started;
  while (job.state === "queued" || job.state === "running") {
    await sleep(Math.max(20, (performance.now() - since) / 50));
    job = (await timeRequest(apiUrl(server, `jobs/${job.id}`))).json();
  }
  if (job.state !== "done") throw new Error(`The job did not succeed: ${JSON.stringify(job)}`);
}
