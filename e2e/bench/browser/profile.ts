// What only Chromium can tell.

import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "puppeteer-core";

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** In microseconds. */
  dur?: number;
  args?: { name?: string };
}

/** The longest task on the page's main thread while the work runs. */
export async function longestTaskMs(page: Page, work: () => Promise<void>): Promise<number> {
  await page.tracing.start({ categories: ["disabled-by-default-devtools.timeline"] });
  await work();
  const events: TraceEvent[] = JSON.parse(new TextDecoder().decode(await page.tracing.stop())).traceEvents;
  const threadOf = ({ pid, tid }: TraceEvent) => `${pid} ${tid}`;
  const mainThreads = new Set(events.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf));
  const tasks = events.filter((event) => event.name === "RunTask" && mainThreads.has(threadOf(event)));
  if (tasks.length === 0) throw new Error("The trace holds no task of the page.");
  return tasks.reduce((longest, { dur = 0 }) => Math.max(longest, dur), 0) / 1000;
}

/** What scripts and elements hold once the garbage is collected. */
export async function heapMb(page: Page): Promise<number> {
  const session = await page.createCDPSession();
  // The last turn of the wheel is still being drawn, and what one collection frees can hold garbage for the next.
  for (let round = 0; round < 3; round++) {
    await sleep(300);
    await session.send("HeapProfiler.collectGarbage");
  }
  const { usedSize, embedderHeapUsedSize } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  return (usedSize + embedderHeapUsedSize) / 1e6;
}
