import fc from "fast-check";
import { expect, test } from "vitest";
import { toTimestamp } from "./entry.ts";

test("a timestamp is what `toISOString` gives", () => {
  const anyDate = fc.oneof(
    fc.date({ noInvalidDate: true }),
    fc.date({ min: new Date("0900-01-01"), max: new Date("+010100-01-01"), noInvalidDate: true }),
  );
  const agrees = fc.property(anyDate, (date) => toTimestamp(date.getTime()) === date.toISOString());
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
});

test.each([null, 2 ** 63])("the time %s is unknown", (milliseconds) => {
  expect(toTimestamp(milliseconds)).toBeNull();
});
