import fc from "fast-check";
import { expect, test } from "vitest";
import { byteLength, compareBytes, fromBytes, isByteExact, isUnicode, toBytes } from "./bytes.ts";

const seed = 1;
const edgeBytes = [
  0x2e, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
];
const anyBytes = fc.oneof(
  fc.uint8Array(),
  fc.array(fc.constantFrom(...edgeBytes)).map((bytes) => Uint8Array.from(bytes)),
);

test.each([
  ["636166e9", "caf\udce9"],
  ["636166c3a9", "café"],
  ["c0ae", "\udcc0\udcae"],
  ["eda080", "\udced\udca0\udc80"],
  ["f4908080", "\udcf4\udc90\udc80\udc80"],
  ["e697", "\udce6\udc97"],
  ["efbbbf61", "\ufeffa"],
  ["f09f8cb2", "🌲"],
])("the bytes %s are spelled %j", (hex, text) => {
  expect(fromBytes(Buffer.from(hex, "hex"))).toBe(text);
  expect(Buffer.from(toBytes(text)).toString("hex")).toBe(hex);
});

test("any bytes come back from their spelling", () => {
  const comesBack = fc.property(anyBytes, (bytes) => {
    const text = fromBytes(bytes);
    expect(toBytes(text)).toEqual(bytes);
    expect(byteLength(text)).toBe(bytes.length);
    expect(isByteExact(text)).toBe(true);
    expect(isUnicode(text)).toBe(Buffer.from(Buffer.from(bytes).toString()).equals(bytes));
  });
  fc.assert(comesBack, { seed, numRuns: 2000 });
});

test("valid text is encoded as Node encodes it", () => {
  const agrees = fc.property(fc.string({ unit: "binary" }), (text) => Buffer.from(text).equals(toBytes(text)));
  fc.assert(agrees, { seed, numRuns: 500 });
});

test("a range is decoded without its neighbours", () => {
  expect(fromBytes(toBytes("aé"), 0, 2)).toBe("a\udcc3");
});

test.each(["\udc2e\udc2e", "\udc2f", "\udcc3\udca9", "\ud800", "a\udfff"])("%j is no spelling of bytes", (text) => {
  expect(isByteExact(text)).toBe(false);
});

test("bytes compare as Node compares them", () => {
  const agrees = fc.property(anyBytes, anyBytes, (a, b) => Math.sign(compareBytes(a, b)) === Buffer.compare(a, b));
  fc.assert(agrees, { seed, numRuns: 500 });
});
