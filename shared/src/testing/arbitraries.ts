import fc from "fast-check";
import { fromBytes, isName, toBytes } from "../path/index.ts";

/** Few enough that names often share a start or tie, and each with something that can go wrong. */
const PIECES = [
  ...["a", "A", "b", "s", "ss", "ß", "ẞ", "i", "İ", "σ", "ς", "Σ", "é", "É", "e\u0301", "\u0301", "\u0323", "\u3099"],
  ...[
    "0",
    "00",
    "1",
    "2",
    "9",
    "10",
    ".",
    ".txt",
    ".TXT",
    " ",
    "-",
    "_",
    "~",
    "\n",
    "\u0001",
    "*",
    "[",
    "\\",
    "%",
    "+",
  ],
  ...["が", "한", "📩", "\u212a", "\ufeff", "\ufffd", "\udce9", "\udcc3", "\udca9", "\udcff"],
];

/** Any valid name, mostly an awkward one. */
export const anyName = fc
  .oneof(
    { weight: 8, arbitrary: fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 5 }).map(toBytes) },
    { weight: 1, arbitrary: fc.string({ unit: "binary", minLength: 1, maxLength: 5 }).map(toBytes) },
    { weight: 1, arbitrary: fc.uint8Array({ minLength: 1, maxLength: 8 }) },
  )
  .map((bytes) => fromBytes(bytes))
  .filter(isName);
