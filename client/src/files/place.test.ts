import { ALL_AWKWARD_NAMES } from "@treeline/shared/testing";
import { expect, test } from "vitest";
import { parsePlace, selectedPath, urlOfPlace } from "./place.ts";

test.each(ALL_AWKWARD_NAMES)("%j survives a browser's reading of its link", (name) => {
  const place = { folder: `/${name}/${name}`, filter: name, sort: "size", order: "desc", select: name };
  const { pathname, search } = new URL(urlOfPlace(place, "http://localhost/files/"));
  expect(parsePlace(pathname.slice("/files/browse".length) + search)).toEqual(place);
});

test("defaults stay out of a link, and bad options are ignored", () => {
  expect(urlOfPlace({ folder: "/a", filter: "", sort: "name", order: "asc" }, "/")).toBe("/browse/a");
  expect(parsePlace("/a/?sort=colour&order=up&filter=x&filter=y#top")).toEqual({ folder: "/a", filter: "x" });
});

test.each([
  ["/", "a", "/a"],
  ["/a", "b/c", "/a/b/c"],
  ["/a", "..", undefined],
  ["/a", undefined, undefined],
])("in %j, select=%j is %j", (folder, select, path) => expect(selectedPath({ folder, select })).toBe(path));
