import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir, writeTree } from "../server/src/testing/tree.ts";
import { ROOT, toolPath } from "./workspace.mjs";

const CASES = [
  ["shared/src/path", "node:fs", false],
  ["shared/src/path", "../../../server/src/app.ts", false],
  ["shared/src/path", "../error.ts", true],
  ["server/src/routes", "../app.ts", false],
  ["server/src/routes", "../access/site.ts", true],
  ["server/src/access", "../routes/api.ts", false],
  ["server/src/changes/plan", "../../access/site.ts", false],
  ["server/src/changes/plan", "../../search/search.ts", true],
  ["server/src/uploads", "../changes/changes.ts", true],
  ["server/src/changes", "../uploads/uploads.ts", false],
  ["server/src/text", "../storage/storage.ts", false],
  ["server/src/search", "../changes/changes.ts", false],
  ["server/src/listing", "../search/search.ts", false],
  ["server/src/listing", "../storage/storage.ts", true],
  ["server/src/storage/local", "../../listing/listings.ts", false],
  ["server/src/storage", "../state/state.ts", false],
  ["server/src/storage", "../cli/locations.ts", false],
  ["server/src/state", "../storage/storage.ts", false],
  ["client/src/ui", "../files/api.ts", false],
  ["client/src/files", "../features/tree/index.ts", false],
  ["client/src/files", "../ui/button.tsx", true],
  ["client/src/features/tree", "../listing/index.ts", false],
  ["client/src/features/tree", "../../features/listing/index.ts", false],
  ["client/src/features/tree", "../../app/shell.tsx", false],
  ["client/src/features/tree", "../../files/api.ts", true],
  ["client/src/features/tree/model", "../../listing/index.ts", false],
  ["client/src/features/tree/model", "../rows.ts", true],
  ["client/src/app", "../features/tree/index.ts", true],
] as const;

const project = writeTree(tempDir(), {
  "biome.json": readFileSync(join(ROOT, "biome.json"), "utf8"),
  ...Object.fromEntries(
    CASES.map(([folder, target], index) => [`${folder}/case-${index}.ts`, `import { x } from "${target}";\nx();\n`]),
  ),
});
const lint = [toolPath("@biomejs/biome", "biome"), "lint", "--vcs-enabled=false", "--reporter=github"];
const { stdout } = spawnSync(process.execPath, [...lint, "--max-diagnostics=none"], { cwd: project, encoding: "utf8" });

test.each(CASES.map((row, index) => [...row, index] as const))("%s may import %s: %s", (_, __, isAllowed, index) => {
  const refusal = new RegExp(`^::error .*(noRestrictedImports|noNodejsModules).*/case-${index}\\.ts`, "m");
  expect(refusal.test(stdout)).toBe(!isAllowed);
});
