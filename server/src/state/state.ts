import type { Database } from "./database.ts";
import { migrate } from "./migrate.ts";
import { openSqlite } from "./sqlite.ts";

export interface State extends Database {
  /** The stored value. The first caller's default becomes it for everyone. */
  setting(key: string, makeDefault: () => string): Promise<string>;
}

/** Makes the folder if it is missing, and brings its database up to date. */
export async function openState(directory: string): Promise<State> {
  const database = await openSqlite(directory);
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
