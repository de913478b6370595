import fc from "fast-check";
import { expect, test } from "vitest";
import { compileWords, LineSearch } from "./line-search.ts";

function searchInChunks(text: string, words: string[], ignoreCase: boolean, chunkBytes: number) {
  const search = new LineSearch(compileWords({ words, ignoreCase }));
  const bytes = Buffer.from(text);
  for (let at = 0; ; at += chunkBytes) {
    const chunk = Buffer.from(bytes.subarray(at, at + chunkBytes));
    const verdict = search.push(chunk, chunk.length < chunkBytes);
    chunk.fill(0);
    if (verdict) return verdict;
  }
}

const textOf = (letters: string, limits: object) => fc.string({ unit: fc.constantFrom(...letters), ...limits });

test("finds the first line that holds a word, wherever the chunks are cut", () => {
  const words = fc.array(textOf("abA.é😀", { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  const content = textOf("abA.éÉ😀\n", { maxLength: 60, size: "max" });
  const property = fc.property(
    content,
    words,
    fc.boolean(),
    fc.integer({ min: 1, max: 40 }),
    (text, words, ignoreCase, size) => {
      const fold = (part: string) => (ignoreCase ? part.toLowerCase() : part);
      const lines = text.split("\n");
      const index = lines.findIndex((line) => words.some((word) => fold(line).includes(fold(word))));
      expect(searchInChunks(text, words, ignoreCase, size)).toEqual(
        index < 0 ? "absent" : { number: index + 1, text: lines[index] },
      );
    },
  );
  fc.assert(property, { seed: 8, numRuns: 2000 });
});

test("finds a word at every offset around a cut in an endless line, and shows only its surroundings", () => {
  for (let shift = 0; shift < 14; shift++) {
    const text = `first\n${"é".repeat(49_990)}${"x".repeat(shift)}ne€dle${"é".repeat(60_000)}`;
    expect(searchInChunks(text, ["ne€dle"], false, 100_000)).toEqual({
      number: 2,
      text: expect.stringMatching(/^….{60}ne€dle.{0,174}…?$/),
    });
  }
});

test.each([
  ["one\rtwo Köln\rthree", "Köln", { number: 2, text: "two Köln" }],
  ["one\n10%\r20% Köln\r\n", "Köln", { number: 2, text: "20% Köln" }],
  ["Ko\u0308ln", "K\u00f6ln", { number: 1, text: "Ko\u0308ln" }],
  ["K\u00f6ln", "Ko\u0308ln", { number: 1, text: "K\u00f6ln" }],
])("in %j, %j is found as %j", (text, word, line) => expect(searchInChunks(text, [word], false, 64)).toEqual(line));
