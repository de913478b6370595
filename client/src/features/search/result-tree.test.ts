import fc from "fast-check";
import { expect, test } from "vitest";
import { flatRows, nestedRows, ResultTree } from "./result-tree.ts";

function treeOf(matches: string[]) {
  const tree = new ResultTree("/top");
  for (const match of matches) {
    tree.add({ path: `/top/${match.replace(/\/$/, "")}`, kind: match.endsWith("/") ? "directory" : "file" });
  }
  return tree;
}

const pathsOf = (tree, rows) => Array.from({ length: rows.count }, (_, row) => tree.nodes[rows.nodeAt(row)].path);

test("each folder on the way to a match appears once", () => {
  const tree = treeOf(["a/b/one", "a/b/two", "a/c/", "a/c/three", "ab/four", "five"]);
  expect(tree.nodes.map(({ level, name, isMatch }) => `${level} ${name}${isMatch ? "*" : ""}`).join(", ")).toBe(
    "1 a, 2 b, 3 one*, 3 two*, 2 c*, 3 three*, 1 ab, 2 four*, 1 five*",
  );
  expect(pathsOf(tree, flatRows(tree))).toHaveLength(6);
});

test("a file does not become the parent of what lies in a folder of the same name", () => {
  expect(treeOf(["a", "a/x"]).nodes.map(({ kind }) => kind)).toEqual(["file", "directory", "file"]);
});

test("collapsing hides exactly what lies below", () => {
  const file = fc.array(fc.constantFrom("a/", "b/", "c/"), { maxLength: 4 }).map((folders) => `${folders.join("")}x`);
  const property = fc.property(fc.uniqueArray(file), fc.array(fc.nat(20)), (files, picks) => {
    const tree = treeOf(files.sort());
    const collapsed = new Set(picks.filter((node) => node < tree.nodes.length));
    const isShown = (path) => ![...collapsed].some((node) => path.startsWith(`${tree.nodes[node].path}/`));
    const expected = tree.nodes.map(({ path }) => path).filter(isShown);
    const rows = nestedRows(tree, collapsed);
    expect(pathsOf(tree, rows)).toEqual(expected);
    tree.nodes.forEach(({ path }, node) => {
      expect(rows.rowOf(node) ?? -1).toBe(expected.indexOf(path));
    });
  });
  fc.assert(property, { seed: 1 });
});
