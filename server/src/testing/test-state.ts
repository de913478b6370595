import { sql } from "kysely";
import { inject } from "vitest";
import { openState } from "../state/state.ts";
import { stateUrlIn } from "./servers/postgres.ts";

export const isOnPostgres = inject("postgres") !== undefined;

/** The folder itself, or in the PostgreSQL run of the tests a state there that stands for it. */
export async function stateLocation(folder: string): Promise<string> {
  return isOnPostgres ? stateUrlIn(inject("postgres"), folder) : folder;
}

export async function openTestState(folder: string) {
  const state = await openState(await stateLocation(folder));
  // No test cuts the power, and waiting for the disk at each commit is most of what a small job costs.
  if (!isOnPostgres) await sql`pragma synchronous = off`.execute(state.db);
  return state;
}
