import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { startTreeline, type Treeline } from "../../server/src/testing/process.ts";
import { BENCH_HOME } from "./data/dataset.ts";

const SCRATCH = join(BENCH_HOME, `scratch-${process.pid}`);
// An interrupted scenario may make more folders while its bench closes.
process.once("exit", () => rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 3 }));

/** What one scenario works with. All that it starts or makes through this is gone when the scenario ends. */
export class Bench {
  readonly #runs: number;
  readonly #cleanups: (() => unknown)[] = [];

  constructor(runs: number) {
    this.#runs = runs;
  }

  /** The result of each run, one after the other. `atMost` caps the runs of slow work. */
  async repeat<T>(measure: (run: number) => Promise<T>, atMost = this.#runs): Promise<T[]> {
    const results: T[] = [];
    for (let run = 0; run < Math.min(this.#runs, atMost); run++) results.push(await measure(run));
    return results;
  }

  /** Runs the task on a newly started server, with a state of its own on the data's disk. */
  async withTreeline<T>(args: string[], task: (server: Treeline) => Promise<T>, env = {}): Promise<T> {
    const server = await startTreeline([...args, "--state", this.scratch()], { env });
    try {
      return await task(server);
    } finally {
      await server.stop();
    }
  }

  /** Stops this server when the scenario ends. */
  own<T extends { stop(): unknown }>(server: T): T {
    this.#cleanups.push(() => server.stop());
    return server;
  }

  /** A new empty folder on the data's disk. */
  scratch(): string {
    mkdirSync(SCRATCH, { recursive: true });
    const folder = mkdtempSync(join(SCRATCH, "/"));
    this.#cleanups.push(() => rm(folder, { recursive: true, force: true }));
    return folder;
  }

  async close(): Promise<void> {
    for (const cleanup of this.#cleanups.splice(0).reverse()) await cleanup();
  }
}
