import { appendFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  CompiledQuery,
  type DatabaseConnection,
  Kysely,
  SqliteDialect,
  SqliteDriver,
  sql,
  type TransactionSettings,
} from "kysely";
import Sqlite from "libsql";
import type { Database, Lock } from "./database.ts";
import type { Tables } from "./tables.ts";

const BUSY_TIMEOUT_MS = 30_000;

/** Takes the write lock at once. A transaction that read first could not wait for it, only fail. */
class WriteFirstDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection, settings?: TransactionSettings): Promise<void> {
    const isSnapshot = settings?.isolationLevel === "repeatable read";
    await connection.executeQuery(CompiledQuery.raw(isSnapshot ? "begin" : "begin immediate"));
  }
}

export async function openSqlite(directory: string): Promise<Database> {
  const locks = join(directory, "locks");
  mkdirSync(locks, { recursive: true, mode: 0o700 });
  const file = join(directory, "treeline.db");
  // It holds secrets, and its folder may have been there before, open to all. SQLite gives its log the same mode.
  if (!existsSync(file)) appendFileSync(file, "", { mode: 0o600 });
  const database = new Sqlite(file);
  database.exec(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}`);
  await useWriteAheadLog(database);
  database.exec("pragma synchronous = full; pragma foreign_keys = on; pragma journal_size_limit = 16777216");

  const dialect = new SqliteDialect({ database });
  dialect.createDriver = () => new WriteFirstDriver({ database });
  const db = new Kysely<Tables>({ dialect });
  return {
    db,
    write: (work) => db.transaction().execute(work),
    tryLock: async (name) => lockFile(join(locks, name)),
    // Servers that share a folder are on one machine, and find out for themselves.
    announce: async () => {},
    listen: () => {},
    async close() {
      // The driver closes the file only once its statements are collected, which would leave the log unmerged.
      await sql`pragma wal_checkpoint(passive)`.execute(db).catch(() => {});
      await db.destroy();
    },
  };
}

/** SQLite does not wait for others when it switches modes, which two servers on a new state do at once. */
async function useWriteAheadLog(database: Sqlite.Database): Promise<void> {
  for (const deadline = Date.now() + BUSY_TIMEOUT_MS; ; await sleep(10)) {
    try {
      database.exec("pragma journal_mode = wal");
      return;
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
    }
  }
}

/** Node has no file locks, but an open transaction on an empty database is one, on every system. */
function lockFile(path: string): Lock | undefined {
  const file = new Sqlite(path);
  try {
    file.exec("pragma journal_mode = off; begin exclusive");
  } catch (error) {
    file.close();
    if (isBusy(error)) return undefined;
    throw error;
  }
  return {
    lost: new AbortController().signal,
    check() {},
    async confirm() {},
    async release(options) {
      file.exec("rollback");
      file.close();
      if (options?.retire) rmSync(path, { force: true });
    },
  };
}

function isBusy(error: unknown): boolean {
  return error instanceof Error && "code" in error && String(error.code).startsWith("SQLITE_BUSY");
}
