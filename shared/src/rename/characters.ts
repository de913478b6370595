import { isAscii } from "../path/name.ts";

let segmenter: Intl.Segmenter | undefined;

/** The characters as a reader counts them: a letter with its accents is one, and so is an emoji. */
export function charactersOf(text: string): string[] {
  if (isAscii(text)) return text.split("");
  segmenter ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}
