import { Kysely, sql } from "kysely";
import pLimit from "p-limit";
import type { Database } from "../database.ts";
import type { Tables } from "../tables.ts";
import { openPool } from "./connections.ts";
import { dialectFor } from "./dialect.ts";
import { CREATE_LEASES, Leases, TRUSTED_MS } from "./leases.ts";
import { Notices } from "./notices.ts";

const CONNECTIONS = 8;
/** Long enough to wait for another server's largest write. */
const SILENCE_MS = 60_000;

/** By schema, so that two states in one database do not wait for each other. */
const TAKE_TURN = sql`select pg_advisory_xact_lock(hashtext('treeline'), hashtext(current_schema()))`;

export async function openPostgres(url: string): Promise<Database> {
  const connect = (max: number, silenceMs: number) =>
    new Kysely<Tables>({ dialect: dialectFor(openPool(url, { max, silenceMs })) });
  const db = connect(CONNECTIONS, SILENCE_MS);
  const leases = new Leases(connect(2, TRUSTED_MS / 2));
  const notices = new Notices(url, db);
  // Writers wait here rather than in the database, where each would hold a connection that readers need.
  const inTurn = pLimit(1);

  const database: Database = {
    db,
    write: (work) =>
      inTurn(() =>
        db.transaction().execute(async (tx) => {
          await TAKE_TURN.execute(tx);
          return work(tx);
        }),
      ),
    tryLock: (name) => leases.take(name),
    announce: (topic, message) => notices.announce(topic, message),
    listen: (topic, onMessage) => notices.listen(topic, onMessage),
    async close() {
      notices.close();
      await Promise.all([leases.close(), db.destroy()]);
    },
  };
  try {
    await database.write(async (tx) => {
      await CREATE_LEASES.execute(tx);
      await sql`delete from leases where ends_at < clock_timestamp()`.execute(tx);
    });
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
