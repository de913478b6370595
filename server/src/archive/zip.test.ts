import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { ArchiveSystem } from "@treeline/shared/api";
import { foldName } from "@treeline/shared/path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTree, tempDir } from "../testing/tree.ts";
import { ZipFolder } from "./names.ts";
import { readWithPython, unpackWithUnzip } from "./testing/unzip.ts";
import { type ZipItem, zip } from "./zip.ts";

const ZEROS = Buffer.alloc(2 ** 24);

function fileOf(name: string, text: string): ZipItem {
  return { name, kind: "file", mtime: 0, size: text.length, content: Buffer.from(text) };
}

test("Zip64: a file of more than 4 GiB, and more than 65,535 entries after it", async () => {
  const size = 257 * ZEROS.length;
  async function* zeros() {
    for (let sent = 0; sent < size; sent += ZEROS.length) yield ZEROS;
  }
  async function* items(): AsyncGenerator<ZipItem> {
    yield { name: "huge", kind: "file", mtime: 0, size, content: zeros() };
    for (let index = 0; index < 66_000; index++) yield fileOf(`${index}`, `text ${index}`);
  }
  const file = join(tempDir(), "large.zip");
  const descriptor = openSync(file, "w");
  let position = 0;
  for await (const chunk of zip(items())) {
    // The zeros are left as a hole.
    if (chunk !== ZEROS) writeSync(descriptor, chunk, 0, chunk.length, position);
    position += chunk.length;
  }
  closeSync(descriptor);
  const tree = await readWithPython(file);
  expect([Object.keys(tree).length, tree.huge, tree[65_999]]).toEqual([66_001, String(size), "text 65999"]);
  expect(readTree(await unpackWithUnzip(file, "0", "65999"))).toEqual({ 0: "text 0", 65999: "text 65999" });
});

test.each([
  [
    "linux",
    ["a\\b.txt", "why?", "README", "readme", "caf\udce9"],
    ["a\\b.txt", "why?", "README", "readme", "caf\udce9"],
  ],
  ["linux", ["..\\up", "a\\..\\..\\b", "\\top", "C:file", "a\\.. "], [".._up", "a_.._.._b", "_top", "C_file", "a_.. "]],
  ["linux", ["a.txt", "a (2).txt", "a.txt"], ["a.txt", "a (2).txt", "a (3).txt"]],
  ["macos", ["README", "readme", "caf\u00e9", "cafe\u0301"], ["README", "readme (2)", "caf\u00e9", "cafe\u0301 (2)"]],
  ["macos", ["caf\udce9", "caf\udce8", "why?"], ["caf%E9", "caf%E8", "why?"]],
  [
    "windows",
    ["why?", "why*", "docs ", "...", "nul.txt", "null"],
    ["why_", "why_ (2)", "docs_", ".._", "_nul.txt", "null"],
  ],
] as const)("for %s, %j become %j", (system, names, expected) => {
  const top = new ZipFolder("", system);
  expect(names.map((name) => top.add(name))).toEqual(expected);
});

test("no two names in a folder are unpacked to one, and none climbs", () => {
  const name = fc.array(fc.constantFrom("a", "A", "..", "\\", "_", " (2)", ":"), { minLength: 1, maxLength: 4 });
  const names = fc.array(
    name.map((pieces) => pieces.join("")).filter((text) => text !== ".."),
    { maxLength: 60, size: "max" },
  );
  const holds = (system: ArchiveSystem, wanted: string[]) => {
    const top = new ZipFolder("", system);
    const given = wanted.map((one) => top.add(one));
    expect(new Set(system === "linux" ? given : given.map(foldName)).size).toBe(wanted.length);
    expect(given.filter((one) => one.split("\\").includes("..") || /^(\\|[a-z]:)/i.test(one))).toEqual([]);
  };
  fc.assert(fc.property(fc.constantFrom(...ArchiveSystem.options), names, holds), { seed: 7 });
});
