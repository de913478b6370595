import fc from "fast-check";
import { expect, test } from "vitest";
import { offsetShowing, rowsAround, spacerHeight, toOffset, toScrollTop } from "./scroll-scale.ts";

const sizes = fc.record({
  count: fc.oneof(fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: 10_000_000 })),
  rowHeight: fc.constantFrom(28, 30, 42),
  viewport: fc.integer({ min: 100, max: 2000 }),
});

test("the ends of the scrollbar are the ends of the list, and the spacer stays short enough", () => {
  const property = fc.property(sizes, (size) => {
    const bottom = Math.max(0, spacerHeight(size) - size.viewport);
    expect(spacerHeight(size)).toBeLessThanOrEqual(8_000_000);
    expect(toOffset(size, 0)).toBe(0);
    expect(toOffset(size, bottom)).toBe(Math.max(0, size.count * size.rowHeight - size.viewport));
    expect(toScrollTop(size, Number.POSITIVE_INFINITY)).toBe(bottom);
  });
  fc.assert(property, { seed: 1 });
});

test("any row can be brought wholly into view, and is then among the few that are drawn", () => {
  const property = fc.property(sizes, fc.nat(), fc.nat(), fc.constantFrom("nearest", "center"), (size, a, b, align) => {
    const row = a % size.count;
    const offset = offsetShowing(size, toOffset(size, b % 8_000_000), row, align);
    const { start, end } = rowsAround(size, offset);
    expect(row * size.rowHeight).toBeGreaterThanOrEqual(offset);
    expect((row + 1) * size.rowHeight).toBeLessThanOrEqual(offset + size.viewport);
    expect(start <= row && row < end && end - start < 100).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});
