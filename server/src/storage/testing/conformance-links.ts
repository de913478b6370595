import { posix } from "node:path";
import { toPath } from "@treeline/shared/path";
import { expect, type TestContext, test } from "vitest";
import type { Tree } from "../../testing/tree.ts";
import {
  contentOf,
  listAll,
  listNames,
  readText,
  removeEntry,
  renameEntry,
  statOne,
  walkPaths,
  writeText,
} from "./conformance-calls.ts";
import { expectFailure, type Prepare, prepareWithLinks } from "./conformance-fixture.ts";

export function linkTests(prepare: Prepare): void {
  const docs = { "docs/a.txt": "alpha", "docs/deep/b.txt": "beta" };
  const prepareLinks = (context: TestContext, treeAt: (root: string) => Tree) =>
    prepareWithLinks(prepare, context, (root) => ({ ...docs, ...treeAt(root) }));

  test("each link is listed with its state, and only one that stays inside shows its target", async (context) => {
    const { storage } = await prepareLinks(context, (root) => ({
      "links/file": { link: "../docs/a.txt" },
      "links/folder": { link: "../docs/./deep/" },
      "links/absolute": { link: `${root}/docs` },
      "links/chain": { link: "file" },
      "links/past a link": { link: "folder/../a.txt" },
      "links/top": { link: ".." },
      "links/above": { link: "../.." },
      "links/system": { link: "/" },
      "links/missing": { link: "nothing" },
      "links/below a file": { link: "file/x" },
      "links/self": { link: "self" },
      "links/ping": { link: "pong" },
      "links/pong": { link: "ping" },
    }));
    const { entries } = await listAll(storage, "/links");
    expect(new Set(entries.map(({ kind }) => kind))).toEqual(new Set(["symlink"]));
    const names = entries.map(({ name }) => name);
    const stats = await storage.stat(toPath("/links"), names);
    for (const stat of stats) expect(stat).toMatchObject({ kind: "symlink", size: null });
    expect(Object.fromEntries(names.map((name, index) => [name, stats[index].link]))).toEqual({
      file: { state: "inside", target: "/docs/a.txt", kind: "file" },
      folder: { state: "inside", target: "/docs/deep", kind: "directory" },
      absolute: { state: "inside", target: "/docs", kind: "directory" },
      chain: { state: "inside", target: "/docs/a.txt", kind: "file" },
      "past a link": { state: "inside", target: "/docs/a.txt", kind: "file" },
      top: { state: "inside", target: "/", kind: "directory" },
      above: { state: "outside" },
      system: { state: "outside" },
      missing: { state: "dangling" },
      "below a file": { state: "dangling" },
      self: { state: "loop" },
      ping: { state: "loop" },
      pong: { state: "loop" },
    });
  });

  test("follows relative and absolute links that stay inside", async (context) => {
    const { storage } = await prepareLinks(context, (root) => ({
      relative: { link: "docs" },
      absolute: { link: `${root}/docs` },
      file: { link: "absolute/a.txt" },
    }));
    for (const link of ["/relative", "/absolute"]) {
      expect(await listNames(storage, link)).toEqual(["a.txt", "deep"]);
      expect(await statOne(storage, `${link}/a.txt`)).toMatchObject({ kind: "file", size: 5 });
      expect(await readText(storage, `${link}/deep/b.txt`)).toBe("beta");
      expect(await storage.realPath(toPath(`${link}/deep`))).toBe("/docs/deep");
      expect(await walkPaths(storage, link, "**/b.txt")).toEqual([`${link}/deep/b.txt`]);
    }
    expect(await storage.realPath(toPath("/"))).toBe("/");
    expect(await readText(storage, "/file")).toBe("alpha");
    await renameEntry(storage, "/relative/a.txt", "/relative/c.txt");
    expect(await listNames(storage, "/docs")).toEqual(["c.txt", "deep"]);
  });

  test("nothing is reached through a link that leaves the root, even to a name that starts alike", async (context) => {
    const subject = await prepareLinks(context, (root) => ({
      relative: { link: `../${posix.basename(root)}-private` },
      absolute: { link: `${root}-private` },
      file: { link: `${root}-private/secret` },
    }));
    const { storage } = subject;
    const sibling = `../${posix.basename(subject.hostRoot)}-private`;
    await subject.seed({ [`${sibling}/secret`]: "secret" });
    const refused = (call: Promise<unknown>) => expectFailure(subject, call, "outside_root");
    for (const link of ["/relative", "/absolute"]) {
      expect((await statOne(storage, link)).link).toEqual({ state: "outside" });
      await refused(listAll(storage, link));
      await refused(statOne(storage, `${link}/secret`));
      await refused(readText(storage, `${link}/secret`));
      await refused(storage.realPath(toPath(link)));
      await refused(walkPaths(storage, link, "*"));
      await refused(renameEntry(storage, `${link}/secret`, `${link}/renamed`, { kind: "file", identity: null }));
      await refused(renameEntry(storage, "/docs/a.txt", `${link}/a.txt`));
      await refused(writeText(storage, `${link}/new`, "text"));
      await refused(storage.makeFolder(toPath(`${link}/new`)));
      await refused(storage.makeLink(toPath(`${link}/new`), "text"));
      await refused(storage.readLink(toPath(`${link}/secret`)));
      await refused(storage.remove(toPath(`${link}/secret`), { kind: "file", identity: null }));
      await refused(storage.append(toPath(`${link}/secret`), 6, contentOf("more")));
      await refused(storage.copyFile(toPath(`${link}/secret`), toPath("/copy")));
      await refused(storage.copyFile(toPath("/docs/a.txt"), toPath(`${link}/copy`)));
      await refused(storage.replace(toPath("/docs/a.txt"), toPath(`${link}/secret`)));
      await refused(storage.setAttributes(toPath(link), { mode: 0o700 }));
      await refused(storage.space(toPath(link)));
      await refused(storage.narrow(toPath(link)));
      if (subject.capabilities.watch) await refused(storage.watch(toPath(link), () => {}));
    }
    await refused(readText(storage, "/file"));
    await refused(storage.setAttributes(toPath("/file"), { mtime: 0 }));
    await refused(storage.copyFile(toPath("/file"), toPath("/copy")));
    expect(await subject.read()).toEqual(subject.tree);
    await subject.remove(sibling);
  });

  test("a link that dangles or loops cannot be opened, and still holds its name", async (context) => {
    const subject = await prepareLinks(context, () => ({ dangling: { link: "nothing" }, loop: { link: "loop" } }));
    for (const link of ["/dangling", "/loop"]) {
      await expectFailure(subject, listAll(subject.storage, link), "not_found");
      await expectFailure(subject, readText(subject.storage, link), "not_found");
      await expectFailure(subject, renameEntry(subject.storage, "/docs/a.txt", link), "exists");
      await expectFailure(subject, renameEntry(subject.storage, "/docs", link), "exists");
    }
    expect(await subject.read()).toEqual(subject.tree);
  });

  test("renames the link and not its target", async (context) => {
    const links = { inside: { link: "docs" }, outside: { link: ".." }, dangling: { link: "nothing" } };
    const { storage, read } = await prepareLinks(context, () => links);
    for (const name of Object.keys(links)) await renameEntry(storage, `/${name}`, `/${name}2`);
    expect(await read()).toEqual({
      "docs/a.txt": "alpha",
      "docs/deep/b.txt": "beta",
      inside2: links.inside,
      outside2: links.outside,
      dangling2: links.dangling,
    });
  });

  test("nothing is written through a link that has the name", async (context) => {
    const links = { file: { link: "docs/a.txt" }, folder: { link: "docs" }, dangling: { link: "nothing" } };
    const subject = await prepareLinks(context, () => links);
    const { storage } = subject;
    for (const link of ["/file", "/folder", "/dangling"].map(toPath)) {
      await expectFailure(subject, writeText(storage, link, "text"), "exists");
      await expectFailure(subject, storage.makeFolder(link), "exists");
      await expectFailure(subject, storage.makeLink(link, "text"), "exists");
      await expectFailure(subject, storage.copyFile(toPath("/docs/a.txt"), link), "exists");
      await expectFailure(subject, storage.append(link, 5, contentOf("more")), "not_a_file");
      await expectFailure(subject, storage.replace(toPath("/docs/deep/b.txt"), link), "not_a_file");
    }
    expect(await subject.read()).toEqual(subject.tree);
  });

  test("removes the link and not its target", async (context) => {
    const links = { file: { link: "docs/a.txt" }, folder: { link: "docs" }, outside: { link: ".." } };
    const { storage, read } = await prepareLinks(context, () => links);
    for (const name of Object.keys(links)) await removeEntry(storage, `/${name}`);
    expect(await read()).toEqual(docs);
  });

  test("a walk reports links and never descends through them", async (context) => {
    const { storage } = await prepareLinks(context, () => ({ inside: { link: "docs" }, "docs/up": { link: ".." } }));
    const everything = ["/docs", "/docs/a.txt", "/docs/deep", "/docs/deep/b.txt", "/docs/up", "/inside"];
    expect(await walkPaths(storage, "/", "**/*")).toEqual(everything);
    expect(await walkPaths(storage, "/", { pattern: "**/*", kind: "symlink" })).toEqual(["/docs/up", "/inside"]);
    expect(await walkPaths(storage, "/", "inside/*")).toEqual([]);
  });
}
