import { expect, test } from "vitest";
import { formatSize } from "./format.ts";

test.each([
  [0, "0 B"],
  [999, "999 B"],
  [1000, "1.0 kB"],
  [99_960, "100 kB"],
  [999_600, "1.0 MB"],
  [1_800_000_000, "1.8 GB"],
])("%d bytes are %s", (bytes, text) => expect(formatSize(bytes).replace(",", ".")).toBe(text));
