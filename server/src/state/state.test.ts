import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tempDir } from "../testing/tree.ts";
import { openState } from "./state.ts";

async function open(directory) {
  const state = await openState(directory);
  onTestFinished(() => state.close());
  return state;
}

test("a setting keeps its first value, in a folder that only its owner can read", async () => {
  const directory = join(await tempDir(), "new", "state");
  expect(await (await open(directory)).setting("token", () => "first")).toBe("first");
  expect(await (await open(directory)).setting("token", () => "second")).toBe("first");
  expect(statSync(directory).mode & 0o077).toBe(0);
});

test("a lock has one holder at a time, and a retired one leaves no file", async () => {
  const directory = await tempDir();
  const [one, other] = [await open(directory), await open(directory)];
  const lock = await one.tryLock("job");
  expect(await other.tryLock("job")).toBeUndefined();
  expect(await one.tryLock("job")).toBeUndefined();
  await lock.release();
  await (await other.tryLock("job")).release({ retire: true });
  expect(readdirSync(join(directory, "locks"))).toEqual([]);
});

test("a failed write leaves nothing", async () => {
  const state = await open(await tempDir());
  const write = state.write(async (tx) => {
    await tx.insertInto("settings").values({ key: "a", value: "lost" }).execute();
    throw new Error("refused");
  });
  await expect(write).rejects.toThrow("refused");
  expect(await state.setting("a", () => "kept")).toBe("kept");
});

test("state from a newer version is refused", async () => {
  const directory = await tempDir();
  const { db } = await open(directory);
  await db.insertInto("migrations").values({ version: 999 }).execute();
  await expect(openState(directory)).rejects.toThrow(/newer Treeline/);
});
