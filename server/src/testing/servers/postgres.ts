import { createHash } from "node:crypto";
import { dirname } from "node:path";
import pg from "pg";
import { findPostgres } from "../../../../scripts/programs.mjs";
import { launchServer } from "./launch.ts";

/** Its `address` is the URL of its one database. */
export function startPostgres() {
  return launchServer("postgres", { env: { POSTGRES_BIN: dirname(findPostgres() ?? "") } });
}

/** The URL of a state of its own in that database. The same key gives the same state. */
export async function stateUrlIn(database: string, key: string): Promise<string> {
  const schema = `state_${createHash("sha1").update(key).digest("hex")}`;
  const client = new pg.Client(database);
  await client.connect();
  await client
    .query(`select pg_advisory_xact_lock(1); create schema if not exists ${schema}`)
    .finally(() => client.end());
  return `${database}?options=${encodeURIComponent(`-c search_path=${schema}`)}`;
}
