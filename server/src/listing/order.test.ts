import { compileFilter } from "@treeline/shared/glob";
import { compareBytes, compareNames, naturalKey, sortByName, splitExtension, toBytes } from "@treeline/shared/path";
import { anyName } from "@treeline/shared/testing/arbitraries";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { packEntries } from "../storage/entry-batch.ts";
import { Listings } from "./listings.ts";
import { MAX_KEY_GROWTH, writeNaturalKey } from "./natural-key.ts";
import { FEW_ENTRIES } from "./packed-entries.ts";
import { childrenQuery, NEVER_ABORTED, scriptedFolder } from "./testing/scripted-folder.ts";

const seed = 1;

const anyEntry = fc.record({
  name: anyName,
  kind: fc.constantFrom("file", "file", "directory", "other"),
  size: fc.constantFrom(null, 0, 1, 256, 2 ** 40),
  mtime: fc.constantFrom(null, -86_400_000, -1, 0, 0.5, 1.7e12),
});

const anyArrangement = fc.record({
  sort: fc.constantFrom("name", "size", "mtime", "extension"),
  order: fc.constantFrom("asc", "desc"),
  hidden: fc.boolean(),
  kind: fc.constantFrom(undefined, undefined, "directory", "file"),
  filter: fc.oneof(
    fc.constant(undefined),
    fc.constantFrom("a", "É", "SS", "σ", "*.txt", "?", "*1*", "[0-9]*", "\udce9"),
  ),
});

/** What the documentation says, written the plain way. */
function arrange(entries, { sort, order, hidden, kind, filter }) {
  const accepts = compileFilter(filter ?? "");
  const chosen = entries.filter(
    (entry) => (hidden || !entry.name.startsWith(".")) && (!kind || entry.kind === kind) && accepts(entry.name),
  );
  const extensionOf = (entry) => naturalKey(entry.kind === "directory" ? "" : splitExtension(entry.name).extension);
  const byNumber = (a, b) => (a[sort] ?? -Number.MAX_VALUE) - (b[sort] ?? -Number.MAX_VALUE);
  const byField = {
    size: byNumber,
    mtime: byNumber,
    extension: (a, b) => compareBytes(extensionOf(a), extensionOf(b)),
  };
  const rows = sortByName(chosen, ({ name }) => name);
  if (sort !== "name") rows.sort((a, b) => (order === "asc" ? 1 : -1) * byField[sort](a, b));
  else if (order === "desc") rows.reverse();
  const isFolder = (entry) => entry.kind === "directory";
  return [...rows.filter(isFolder), ...rows.filter((entry) => !isFolder(entry))].map(({ name }) => name);
}

function folderOf(entries) {
  const half = entries.length >> 1;
  const batches = [packEntries(entries.slice(0, half)), packEntries(entries.slice(half))];
  const { view } = scriptedFolder(() => batches, { stamp: async () => "unchanged" });
  const listings = new Listings();
  onTestFinished(() => listings.close());
  return async (fields) => {
    const { total, entries } = await listings.page(view, childrenQuery({ limit: 1000, ...fields }), NEVER_ABORTED);
    return { total, names: entries.map(({ name }) => name) };
  };
}

test("the key made from bytes is the shared natural key, and stays within its bound", () => {
  const agrees = fc.property(anyName, (name) => {
    // Digits on both sides would show a read beyond the name.
    const bytes = toBytes(`1${name}1`);
    const key = new Uint8Array(2 + MAX_KEY_GROWTH * (bytes.length - 2));
    const end = writeNaturalKey(bytes, 1, bytes.length - 1, key, 2);
    return end <= key.length && compareBytes(key.subarray(2, end), naturalKey(name)) === 0;
  });
  fc.assert(agrees, { seed, numRuns: 5000, examples: [["7"], ["1\u03012"], ["9".repeat(200)], ["a\u3099\u0323"]] });
});

test("any folder is arranged as the plain model has it", async () => {
  const anyFolder = fc.uniqueArray(anyEntry, { selector: ({ name }) => name, maxLength: 150, size: "max" });
  const agrees = fc.asyncProperty(anyFolder, anyArrangement, async (entries, arrangement) => {
    const names = arrange(entries, arrangement);
    expect(await folderOf(entries)(arrangement)).toEqual({ total: names.length, names });
  });
  await fc.assert(agrees, { seed, numRuns: 120 });
});

test("many names that differ only in case go by their bytes", async () => {
  const names = Array.from({ length: 64 }, (_, n) => [..."abcdef"].map((c, i) => ((n >> i) & 1 ? c.toUpperCase() : c)));
  const entries = names.map((letters) => ({ name: letters.join(""), kind: "file" }));
  expect((await folderOf(entries)({})).names).toEqual(entries.map(({ name }) => name).sort(compareNames));
});

const stems = fc.sample(anyEntry, { seed, numRuns: 160 });
const product = stems.flatMap((entry) => stems.map(({ name }) => ({ ...entry, name: `${entry.name}+${name}` })));
const LARGE = [...new Map(product.map((entry) => [entry.name, entry])).values()];

test.each([
  { sort: "name", order: "asc", hidden: true },
  { sort: "size", order: "desc", hidden: false, filter: "*+*" },
])("a large folder's first rows and its sort in a worker agree with the model: %j", async (arrangement) => {
  const names = arrange(LARGE, arrangement);
  expect(names.length).toBeGreaterThan(FEW_ENTRIES);
  const page = folderOf(LARGE);
  for (let offset = 0; offset < names.length; offset += 1000) {
    const expected = { total: names.length, names: names.slice(offset, offset + 1000) };
    expect(await page({ ...arrangement, offset })).toEqual(expected);
  }
  const filtered = { ...arrangement, filter: "É" };
  expect((await page(filtered)).names).toEqual(arrange(LARGE, filtered).slice(0, 1000));
});

test("the first page is right even when the sample holds only late names", async () => {
  const entries = Array.from({ length: 40_000 }, (_, n) => ({ name: `${n % 13 ? "a" : "z"}${n}`, kind: "file" }));
  expect((await folderOf(entries)({ limit: 3 })).names).toEqual(["a1", "a2", "a3"]);
});
