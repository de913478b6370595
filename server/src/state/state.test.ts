import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { isOnPostgres, openTestState } from "../testing/test-state.ts";
import { tempDir } from "../testing/tree.ts";

async function open(directory) {
  const state = await openTestState(directory);
  onTestFinished(() => state.close());
  return state;
}

test("servers that start together migrate once, and agree on a setting", async () => {
  const directory = tempDir();
  const start = async (value) => (await open(directory)).setting("token", () => value);
  // SQLite's driver blocks its thread while it waits, so there the rivals would have to be processes.
  const values = isOnPostgres ? await Promise.all([..."abcd"].map(start)) : [await start("a"), await start("b")];
  expect(new Set(values).size).toBe(1);
});

test.skipIf(isOnPostgres)("a new state is its owner's alone, and a retired lock leaves no file in it", async () => {
  const directory = join(tempDir(), "new", "state");
  await (await (await open(directory)).tryLock("job")).release({ retire: true });
  const rightsOfOthers = ["", "treeline.db", "treeline.db-wal"].map(
    (name) => statSync(join(directory, name)).mode & 0o077,
  );
  expect([rightsOfOthers, readdirSync(join(directory, "locks"))]).toEqual([[0, 0, 0], []]);
});

test("a lock has one holder at a time", async () => {
  const directory = tempDir();
  const [one, other] = [await open(directory), await open(directory)];
  const lock = await one.tryLock("job");
  expect([await other.tryLock("job"), await one.tryLock("job")]).toEqual([undefined, undefined]);
  await one.write((tx) => lock.confirm(tx));
  await lock.release();
  const next = await other.tryLock("job");
  expect(next.lost.aborted).toBe(false);
  await next.release();
});

test.runIf(isOnPostgres)("a server hears what another announces, and passes over a stranger's notice", async () => {
  const directory = tempDir();
  const [one, other] = [await open(directory), await open(directory)];
  const heard = [];
  other.listen("changed", (message) => heard.push(message));
  // Nothing says when the listener has connected.
  async function announce() {
    await sql`notify treeline, 'not ours'`.execute(one.db);
    await one.announce("changed", "caf\udce9");
    return heard;
  }
  await expect.poll(announce, { timeout: 30_000 }).toContain("caf\udce9");
  expect(heard).not.toContain("not ours");
});

test("a failed write leaves nothing", async () => {
  const state = await open(tempDir());
  const write = state.write(async (tx) => {
    await tx.insertInto("settings").values({ key: "a", value: "lost" }).execute();
    throw new Error("refused");
  });
  await expect(write).rejects.toThrow("refused");
  expect(await state.setting("a", () => "kept")).toBe("kept");
});

test("state from a newer version is refused", async () => {
  const directory = tempDir();
  const { db } = await open(directory);
  await db.insertInto("migrations").values({ version: 999 }).execute();
  await expect(openTestState(directory)).rejects.toThrow(/newer Treeline/);
});
