import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir, writeTree } from "../testing/tree.ts";
import { parseCommandLine } from "./command-line.ts";
import { resolveSettings } from "./settings.ts";

function start(served: string, credentials: object, settings = {}) {
  const locations = [`here=${served}`, { name: "nas", location: "sftp://nas", ...credentials }];
  const config = JSON.stringify({ locations, ...settings });
  const dir = writeTree(tempDir(), { "etc/c.json": config, "et/": "", alias: { link: "etc" } });
  return resolveSettings(parseCommandLine(["--config", join(dir, "etc/c.json")]), {});
}

test.each([".", "..", "../alias"])("a config file with a password may not be served as part of %j", async (served) => {
  await expect(start(served, { password: "hunter2" })).rejects.toThrow(/holds credentials and lies in the served/);
});

test.each([
  { oidcClientSecret: "hush" },
  { state: "postgres://me:hush@db/files" },
  { state: "postgresql://db/files?password=hush" },
])("nor may one with %j", async (settings) => {
  await expect(start(".", {}, settings)).rejects.toThrow(/holds credentials/);
});

test.each([
  ["lies elsewhere", "../et", { password: "hunter2" }, {}],
  ["lies in the state folder, which is out of reach", "..", { password: "hunter2" }, { state: "." }],
  ["holds no secret", ".", { identity: "/key" }, { state: "postgres://me@db:5432/files" }],
])("a config file is accepted if it %s", async (_, served, credentials, settings) => {
  expect((await start(served, credentials, settings)).locations).toHaveLength(2);
});
