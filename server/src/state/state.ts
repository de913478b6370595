import type { Database } from "./database.ts";
import { isDatabaseUrl } from "./location.ts";
import { migrate } from "./migrate.ts";

export interface State extends Database {
  /** The stored value. The first caller's default becomes it for everyone. */
  setting(key: string, makeDefault: () => string): Promise<string>;
}

/** Opens the state at a PostgreSQL URL or in a folder, makes what is missing, and brings it up to date. */
export async function openState(location: string): Promise<State> {
  const database = isDatabaseUrl(location)
    ? await (await import("./postgres/postgres.ts")).openPostgres(location)
    : await (await import("./sqlite.ts")).openSqlite(location);
  try {
    await database.write(migrate);
  } catch (error) {
    await database.close();
    throw error;
  }
  return {
    ...database,
    setting: (key, makeDefault) =>
      database.write(async (tx) => {
        const stored = await tx.selectFrom("settings").select("value").where("key", "=", key).executeTakeFirst();
        if (stored) return stored.value;
        const value = makeDefault();
        await tx.insertInto("settings").values({ key, value }).execute();
        return value;
      }),
  };
}
