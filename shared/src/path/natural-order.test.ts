import fc from "fast-check";
import { expect, test } from "vitest";
import { anyName } from "../testing/arbitraries.ts";
import { compareNames, sortByName } from "./natural-order.ts";

const seed = 1;

test.each([
  [["file01", "file1", "file2", "File10"]],
  [["a", "B", "c"]],
  [["A", "a", "á", "ab"]],
  [["eb", "éc", "ed"]],
  [["Strasse", "Straße", "Strast"]],
  [["v1.2", "v1.10", "v2"]],
  [["0", "00", "1", "a"]],
  [["9".repeat(127), `1${"0".repeat(127)}`, "9".repeat(200)]],
  [["9007199254740992b", "9007199254740993a"]],
  [["caf\udce8", "caf\udce9"]],
])("%j is in order", (names) => {
  expect(names.toReversed().sort(compareNames)).toEqual(names);
});

test("the order is total: only a name ties with itself, and it is transitive", () => {
  const isTotal = fc.property(fc.uniqueArray(anyName, { maxLength: 8 }), (names) => {
    const sorted = sortByName(names, (name) => name);
    for (const [i, a] of sorted.entries()) {
      for (const [j, b] of sorted.entries()) expect(Math.sign(compareNames(a, b))).toBe(Math.sign(i - j));
    }
  });
  fc.assert(isTotal, { seed, numRuns: 300 });
});

test("digit runs compare by value", () => {
  const number = fc.bigInt({ min: 0n, max: 10n ** 40n });
  const byValue = fc.property(number, number, fc.nat(3), (a, b, zeros) => {
    fc.pre(a !== b);
    return compareNames(`x${"0".repeat(zeros)}${a}.txt`, `X${b}.txt`) < 0 === a < b;
  });
  fc.assert(byValue, { seed, numRuns: 500 });
});
