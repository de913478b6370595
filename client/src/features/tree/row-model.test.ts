import { ROOT } from "@treeline/shared/path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { branchesOf, firstIndexFrom, layOut, rowOf, slotAt } from "./row-model.ts";

/** A child is null when it is closed, "loading" when it is open but not loaded, or else its own children. */
const { folder } = fc.letrec((tie) => ({
  folder: fc.array(tie("child"), { maxLength: 6 }),
  child: fc.oneof({ maxDepth: 4 }, fc.constant(null), fc.constant("loading"), tie("folder")),
}));

const pathOf = (parent, index) => `${parent === "/" ? "" : parent}/${index}`;

function plainRows(children, parent = "/", level = 1) {
  if (children === "loading") return [{ parent, index: 0, level }];
  return children.flatMap((child, index) => [
    { parent, index, level },
    ...(child ? plainRows(child, pathOf(parent, index), level + 1) : []),
  ]);
}

function model(top) {
  return layOut(ROOT, (path) => {
    const children = path.split("/").reduce((node, index) => (index ? node[index] : node), top);
    if (children === "loading") return { count: undefined, open: [] };
    const open = children.flatMap((child, index) => (child ? [{ path: pathOf(path, index), index }] : []));
    return { count: children.length, open: open.reverse() };
  });
}

test("rows are those of a plain array", () => {
  const property = fc.property(folder, (top) => {
    const root = model(top);
    const rows = plainRows(top);
    expect(root.rowsBelow).toBe(rows.length);
    expect(slotAt(root, 0)).toBeUndefined();
    expect(slotAt(root, rows.length + 1)).toBeUndefined();
    rows.forEach((expected, below) => {
      const slot = slotAt(root, below + 1);
      expect({ parent: slot.parent.path, index: slot.index, level: slot.parent.level }).toEqual(expected);
      expect(rowOf(slot)).toBe(below + 1);
    });
  });
  fc.assert(property, { seed: 1 });
});

test("the first child from a row on is the one after all its siblings above that row", () => {
  const property = fc.property(folder, fc.nat(30), (top, row) => {
    const above = plainRows(top).slice(0, Math.max(0, row - 1));
    for (const branch of branchesOf(model(top))) {
      expect(firstIndexFrom(branch, row)).toBe(above.filter(({ parent }) => parent === branch.path).length);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a million children cost one number, and places that cannot be right are passed over", () => {
  const open = [
    { path: "/a", index: 500_000 },
    { path: "/same-place", index: 500_000 },
    { path: "/past-the-end", index: 1_000_000 },
  ];
  const root = layOut(ROOT, (path) => ({ count: 1_000_000, open: path === ROOT ? open : [] }));
  expect(root.rowsBelow).toBe(2_000_000);
  expect(slotAt(root, 1_500_001)).toMatchObject({ parent: { path: "/a" }, index: 999_999 });
  expect(slotAt(root, 1_500_002)).toMatchObject({ parent: { path: "/" }, index: 500_001 });
});
