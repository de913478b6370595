import { sql } from "kysely";
import type { State } from "../../state/state.ts";
import { isOnPostgres } from "../../testing/test-state.ts";

/** No test cuts the power, and waiting for the disk at each commit is most of what a small job costs. */
export async function skipFlushing(state: State): Promise<void> {
  if (!isOnPostgres) await sql`pragma synchronous = off`.execute(state.db);
}
