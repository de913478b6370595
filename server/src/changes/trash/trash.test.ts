import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readTree, writeTree } from "../../testing/tree.ts";
import { of, serveStorage, serveTree } from "../testing/serve-tree.ts";

const ids = (items) => items.map(({ id }) => id);

test("a trashed entry is out of reach, and is restored into its folder under that folder's new name", async () => {
  const app = await serveTree({ "d/sub/f": "f", "d/keep": "" });
  await app.carryOut({ action: "trash", ...of("/d/sub", "/d/sub/f") });
  expect((await app.get("/api/children", { path: "/", hidden: true })).body.entries).toMatchObject([{ name: "d" }]);
  expect((await app.get("/api/children", { path: "/.treeline-trash" })).status).toBe(404);
  expect((await app.get("/api/ascend", { path: "/d/sub/f" })).body.movedTo).toBeUndefined();
  expect(statSync(join(app.root, ".treeline-trash")).mode & 0o777).toBe(0o700);

  await app.run({ "/d": "e" });
  const { body } = await app.get("/api/trash");
  expect(body).toMatchObject({ total: 1, keptDays: 30, items: [{ path: "/e/sub", kind: "directory" }] });
  await app.carryOut({ action: "restore", items: ids(body.items) });
  expect([app.tree(), await app.trash()]).toEqual([{ "e/sub/f": "f", "e/keep": "" }, []]);
  expect((await app.get("/api/ascend", { path: "/d/sub/f" })).body.movedTo).toBe("/e/sub/f");
  expect((await app.post("/api/plans", { action: "restore", items: ids(body.items) })).status).toBe(404);
});

test("an item whose folder is in the trash too gets that folder back, or a new one", async () => {
  const tree = { "a/b/f": "f", "a/b/g": "g", keep: "" };
  const app = await serveTree(tree);
  for (const path of ["/a/b/f", "/a"]) await app.carryOut({ action: "trash", ...of(path) });
  const alone = await app.carryOut({
    action: "restore",
    items: ids((await app.trash()).filter((item) => item.kind === "file")),
  });
  expect(app.tree()).toEqual({ "a/b/f": "f", keep: "" });
  await app.undo(alone);
  expect(app.tree()).toEqual({ keep: "" });
  await app.carryOut({ action: "restore", items: "all" });
  expect(app.tree()).toEqual(tree);
});

test("restoring overwrites nothing", async () => {
  const app = await serveTree({ "f.txt": "first" });
  const job = await app.carryOut({ action: "trash", ...of("/f.txt") });
  writeTree(app.root, { "f.txt": "second" });
  expect((await app.post(`/api/jobs/${job.id}/undo`)).body.detail).toContain('"f.txt" already exists');
  await app.carryOut({ action: "restore", items: "all", whenTaken: "number" });
  expect(app.tree()).toEqual({ "f.txt": "second", "f (2).txt": "first" });
});

test("erasing follows no link, gets past read-only folders, and cannot be undone", async () => {
  const app = await serveTree({
    "d/locked/f": "f",
    "d/link": { link: "../kept" },
    link: { link: "kept" },
    "kept/f": "f",
  });
  chmodSync(join(app.root, "d/locked"), 0o500);
  const trashing = await app.carryOut({ action: "trash", ...of("/d", "/link") });
  const erasing = await app.carryOut({ action: "erase", items: "all" });
  expect(erasing).toMatchObject({ state: "done", counts: { done: 2 } });
  expect([readTree(app.root), await app.trash()]).toEqual([{ "kept/f": "f", ".treeline-trash/": "" }, []]);
  expect((await app.post(`/api/jobs/${erasing.id}/undo`)).body.detail).toContain("cannot be undone");
  expect((await app.post(`/api/jobs/${trashing.id}/undo`)).body.detail).toContain("no longer in the trash");
});

test("an item is erased once it has been kept for thirty days", async () => {
  const app = await serveTree({ f: "f" });
  await app.carryOut({ action: "trash", ...of("/f") });
  async function jobsAfter(days) {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + days * 24 * 60 * 60 * 1000 });
    await (await serveStorage(app.local, app.stateDir)).close();
    vi.useRealTimers();
    return (await app.get("/api/jobs")).body.jobs;
  }
  expect(await jobsAfter(29)).toMatchObject([{ action: "trash" }]);
  await app.ended((await jobsAfter(31))[0]);
  expect([readTree(app.root), await app.trash()]).toEqual([{ ".treeline-trash/": "" }, []]);
});
