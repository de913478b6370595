import { foldName } from "../path/name.ts";
import { compileGlob } from "./matcher.ts";
import { isGlob } from "./syntax.ts";

/**
 * Accepts a name that holds the text, or matches it as a glob, ignoring case and Unicode form. Both are tried so that
 * `[2024] trip` finds the folder of that name.
 */
export function compileFilter(text: string): (name: string) => boolean {
  const accepts = compileFoldedFilter(text);
  return (name) => accepts(foldName(name));
}

/** The same, for names that have been through `foldName`. */
export function compileFoldedFilter(text: string): (folded: string) => boolean {
  const needle = foldName(text);
  const isPattern = (isGlob(text) || text.includes("\\")) && !text.includes("/");
  if (!isPattern) return (folded) => folded.includes(needle);
  const glob = compileGlob([needle], { hidden: true });
  return (folded) => glob.matches(folded, true) || folded.includes(needle);
}
