import { utimes } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startTestApp } from "../../testing/test-app.ts";
import { tempDir, writeTree } from "../../testing/tree.ts";

async function serve(tree) {
  const root = tempDir();
  writeTree(root, tree);
  const app = await startTestApp({ root });
  onTestFinished(app.close);
  const plan = (request) =>
    app.post("/api/plans", { action: "rename", select: { path: "/", pattern: "**/*", kind: "file" }, ...request });

  /** Each row as its path and its new name, or the reason that it is skipped. */
  async function preview(request) {
    const { body } = await plan(request);
    expect(body).toHaveProperty("id");
    const { rows } = (await app.get(`/api/plans/${body.id}/rows`)).body;
    return rows.map(({ path, name, status, reason }) => `${path} ${status === "skipped" ? reason : name}`);
  }
  return { root, app, plan, preview };
}

const files = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));
const numbering = (template, counter) => [{ type: "template", target: "stem", template, counter }];

test("rules are applied in turn, and a path that was only named is looked at for its kind", async () => {
  const { preview } = await serve(files("v1.0/", "Draft 1.0.TXT"));
  const rules = [
    { type: "replace", target: "stem", find: "[. ]+", with: "_", regex: true },
    { type: "changeCase", target: "extension", to: "lower" },
    { type: "template", template: "old {stem}.{ext}" },
  ];
  expect(await preview({ select: { paths: ["/v1.0", "/Draft 1.0.TXT"] }, rules })).toEqual([
    "/Draft 1.0.TXT old Draft_1_0.txt",
    "/v1.0 old v1_0",
  ]);
});

test("a counter leaves no gap for a row that is left out or edited, and file10 follows file9", async () => {
  const { preview } = await serve(files("file10.a", "file8.a", "file9.a", "file7.a", "file11.a"));
  const overrides = [
    { path: "/file8.a", skip: true },
    { path: "/file10.a", name: "cover.a" },
  ];
  expect(await preview({ rules: numbering("n{n}"), overrides })).toEqual([
    "/file7.a n1.a",
    "/file8.a Left out.",
    "/file9.a n2.a",
    "/file10.a cover.a",
    "/file11.a n3.a",
  ]);
});

test.each([
  [{ start: 0, step: 5, padding: 3 }, ["a000", "a005", "b010"]],
  [{ perFolder: true }, ["a1", "a2", "b1"]],
  [{ descending: true }, ["a3", "a2", "b1"]],
  [{ order: "size" }, ["a3", "a1", "b2"]],
  [{ order: "mtime" }, ["a2", "a3", "b1"]],
  [{ afterHighest: true }, ["a42", "a43", "b44"]],
  [{ afterHighest: true, perFolder: true, step: 2 }, ["a9", "a11", "b43"]],
  [{ afterHighest: true, perFolder: true, start: 20 }, ["a20", "a21", "b42"]],
])("the counter %j", async (counter, names) => {
  const { root, preview } = await serve({ "a/x": "123", "a/y": "1", "b/z": "12", ...files("a/a7.txt", "b/b41/") });
  for (const [path, time] of Object.entries({ "a/x": 2000, "a/y": 3000, "b/z": 1000 })) {
    await utimes(join(root, path), time, time);
  }
  const select = { path: "/", pattern: "*/?" };
  expect(await preview({ select, rules: numbering("{parent}{n}", counter) })).toEqual(
    ["/a/x", "/a/y", "/b/z"].map((path, index) => `${path} ${names[index]}`),
  );
});

test("continuing a count leaves alone the selected entries that have a number", async () => {
  const { preview } = await serve(files("a.txt", "file1.txt", "file9.txt", "z.txt"));
  expect(await preview({ rules: numbering("file{n}", { afterHighest: true }) })).toEqual([
    "/a.txt file10.txt",
    "/file1.txt file1.txt",
    "/file9.txt file9.txt",
    "/z.txt file11.txt",
  ]);
});

test("a template writes the modification date in the zone that it is given", async () => {
  const { root, preview } = await serve(files("a.txt"));
  await utimes(join(root, "a.txt"), 0, new Date("2024-05-06T23:30:00Z"));
  const rules = [{ type: "template", template: "{date} {name}", timeZone: "Asia/Tokyo" }];
  expect(await preview({ rules })).toEqual(["/a.txt 2024-05-07 a.txt"]);
});

test("a folder is named after its one matching file, and skipped ones take no number", async () => {
  const { preview } = await serve(
    files("a/x.mkv", "a/y.mkv", "b/Up.2009.MKV", "b/._Up.mkv", "b/Up.srt", "c/d.mkv/e.mkv", "d/It.mkv", "e.mkv"),
  );
  const select = { path: "/", pattern: "*" };
  const rules = [{ type: "nameAfterFile", pattern: "*.mkv" }, ...numbering("{n} {name}")];
  expect(await preview({ select, rules })).toEqual([
    "/a 2 files in it match *.mkv.",
    "/b 1 Up.2009",
    "/c No file in it matches *.mkv.",
    "/d 2 It",
    "/e.mkv Only a folder can be named after a file inside it.",
  ]);
});

test.each([
  ["a rule", { rules: [{ type: "replace", find: "(a+)+$", with: "", regex: true }] }],
  ["a selection", { select: { path: "/", pattern: "*", nameRegex: "(a+)+$" } }],
])("a runaway regular expression in %s is refused while other requests are served", async (_, request) => {
  const { app, plan, preview } = await serve(files(`${"a".repeat(40)}b`));
  let refusal: { body: unknown } | undefined;
  void plan(request).then((answer) => (refusal = answer));
  let served = 0;
  while (!refusal) served += Number((await app.get("/api/health")).status === 200);

  expect(refusal.body).toMatchObject({
    status: 400,
    code: "invalid_input",
    detail: expect.stringContaining("2 seconds"),
  });
  expect(served).toBeGreaterThan(10);
  const harmless = [{ type: "replace", find: "a+", with: "c", regex: true }];
  expect(await preview({ rules: harmless })).toEqual([`/${"a".repeat(40)}b cb`]);
});

test("rules that multiply a name's length are refused before they fill the memory", async () => {
  const { plan } = await serve(files("a"));
  const { body } = await plan({ rules: Array(100).fill({ type: "replace", find: "a", with: "a".repeat(1000) }) });
  expect(body).toMatchObject({ code: "invalid_input", detail: expect.stringContaining("4096 bytes") });
});
