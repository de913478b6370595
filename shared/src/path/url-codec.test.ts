import fc from "fast-check";
import { expect, test } from "vitest";
import { anyName } from "../testing/arbitraries.ts";
import { decodeComponent, decodePath, decodeQuery, encodeComponent, encodePath, encodeQuery } from "./url-codec.ts";

const seed = 1;

test.each([
  ["a%2Fb", "a%252Fb"],
  ["a+b c", "a%2Bb%20c"],
  ["caf\udce9", "caf%E9"],
  ["🌲", "%F0%9F%8C%B2"],
])("%j is sent as %s", (text, encoded) => {
  expect(encodeComponent(text)).toBe(encoded);
  expect(decodeComponent(encoded)).toBe(text);
});

test("a % that starts no escape stands for itself", () => {
  expect(decodeComponent("50%.txt%2")).toBe("50%.txt%2");
});

test("any path and query come back from a URL that has been parsed", () => {
  const comesBack = fc.property(fc.array(anyName, { maxLength: 4 }), anyName, (names, filter) => {
    const path = `/${names.join("/")}`;
    const url = new URL(`http://localhost${encodePath(path)}?${encodeQuery({ path, filter })}`);
    expect(decodePath(url.pathname)).toBe(path);
    expect(decodeQuery(url.search.slice(1))).toEqual({ path, filter });
  });
  fc.assert(comesBack, { seed, numRuns: 500 });
});

test.each(["/a%2Fb", "/%2E%2E", "/a//b", "/a%00", "a"])("%s is not a path", (encoded) => {
  expect(() => decodePath(encoded)).toThrow(expect.objectContaining({ code: "invalid_input" }));
});

test("a query repeats keys, leaves out undefined, and reads + as a space", () => {
  expect(encodeQuery({ a: ["x", "y"], b: undefined, c: 0, d: false })).toBe("a=x&a=y&c=0&d=false");
  expect(Object.entries(decodeQuery("a=1&a=2&a=3&&b&c=x+y=z&__proto__=p"))).toEqual([
    ["a", ["1", "2", "3"]],
    ["b", ""],
    ["c", "x y=z"],
    ["__proto__", "p"],
  ]);
});
