import fc from "fast-check";
import { expect, test } from "vitest";
import { describeLineEnds, joinLines } from "./line-ends.ts";

const linesOf = (text: string) => text.split(/\r\n|\r|\n/);

test.each([
  ["", "a\nb", "a\nb"],
  ["a\r\nb", "a\nnew\nb\n", "a\r\nnew\r\nb\r\n"],
  ["a\rb\r", "a\n\nb\n", "a\r\rb\r"],
  ["a\r\nb\nc\r\n", "a\nB\nc\n", "a\r\nB\nc\r\n"],
  ["a\r\nb\nc\r\n", "a\nc\n", "a\r\nc\r\n"],
  ["a\r\nb\nc\r\n", "top\na\nb\nnew\nc\nend", "top\r\na\r\nb\nnew\nc\r\nend"],
  ["a\nb\r\nc", "a\nb\nc\nd", "a\nb\r\nc\r\nd"],
  ["a\rb\n\nc", "a\n\nc", "a\r\r\nc"],
])("%j edited to %j is saved as %j", (stored, edited, expected) => {
  expect(joinLines(linesOf(edited), stored)).toBe(expected);
});

test("no edit changes no byte, and any edit is read back as the same lines", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "\r", "\n", "\r\n"), maxLength: 30 });
  const property = fc.property(text, text, (stored, edited) => {
    expect(joinLines(linesOf(stored), stored)).toBe(stored);
    expect(linesOf(joinLines(linesOf(edited), stored))).toEqual(linesOf(edited));
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});

test("ends outlast changes to thousands of lines", () => {
  const lines = Array.from({ length: 5000 }, (_, number) => `line ${number}${number % 3 ? "\n" : "\r\n"}`);
  const stored = lines.join("");
  for (const edited of [stored.toUpperCase(), lines.slice(2500).join("")]) {
    expect(joinLines(linesOf(edited), stored) === edited).toBe(true);
  }
});

test.each([
  ["a", "LF"],
  ["a\r\nb\r\n", "CRLF"],
  ["a\r\nb\n", "Mixed line ends"],
])("%j has %s", (text, expected) => expect(describeLineEnds(text)).toBe(expected));
