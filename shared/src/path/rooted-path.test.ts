import { expect, test } from "vitest";
import { commonAncestor, isWithin, lineageOf, nameOf, namesOf, parentOf, rebase, toPath } from "./rooted-path.ts";

test.each([
  ["/", "/"],
  ["/a/", "/a"],
  ["/a\\b/.../..a", "/a\\b/.../..a"],
  ["/..\n", "/..\n"],
  [`/${"x".repeat(4095)}`, `/${"x".repeat(4095)}`],
])("spelling %# is accepted", (text, path) => {
  expect(toPath(text)).toBe(path);
});

test.each([
  ["", "start with"],
  ["a", "start with"],
  ["//", "segment"],
  ["/a//", "segment"],
  ["/.", "segment"],
  ["/a/../b", "segment"],
  ["/a/../", "segment"],
  ["/a\0", "NUL"],
  ["/\udc2e\udc2e", "broken Unicode"],
  [`/${"é".repeat(2048)}`, "4096 bytes"],
])("spelling %# is refused", (text, reason) => {
  expect(() => toPath(text)).toThrow(reason);
});

test("a path comes apart", () => {
  expect([parentOf("/a/b"), parentOf("/a"), parentOf("/")]).toEqual(["/a", "/", "/"]);
  expect([nameOf("/a/b"), namesOf("/a/b"), namesOf("/")]).toEqual(["b", ["a", "b"], []]);
  expect(lineageOf("/a/b")).toEqual(["/a/b", "/a", "/"]);
  expect(() => nameOf("/")).toThrow("no name");
});

test("a folder does not hold a sibling whose name starts with its own", () => {
  expect(["/data", "/data/x", "/data-private", "/"].filter((path) => isWithin(path, "/data"))).toEqual([
    "/data",
    "/data/x",
  ]);
  expect(commonAncestor("/a/data/x", "/a/data-private")).toBe("/a");
});

test.each([
  ["/a/x", "/a", "/b", "/b/x"],
  ["/a/x", "/a", "/", "/x"],
  ["/a/x", "/", "/b", "/b/a/x"],
  ["/a", "/a", "/", "/"],
])("%s, once %s is called %s, is %s", (path, from, to, moved) => {
  expect(rebase(path, from, to)).toBe(moved);
});
