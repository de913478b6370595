import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BENCH_HOME } from "../data/dataset.ts";
import type { Row } from "../scenario.ts";

export const RESULTS_FILE = join(BENCH_HOME, "results.json");

/** The last rows of each scenario, by its name. */
export function readResults(): Record<string, Row[] | undefined> {
  return existsSync(RESULTS_FILE) ? JSON.parse(readFileSync(RESULTS_FILE, "utf8")) : {};
}

/** Without rows, the scenario's earlier ones are forgotten. */
export function saveResult(scenario: string, rows: Row[] | undefined): void {
  mkdirSync(BENCH_HOME, { recursive: true });
  writeFileSync(RESULTS_FILE, `${JSON.stringify({ ...readResults(), [scenario]: rows }, null, 2)}\n`);
}
