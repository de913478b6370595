import { compileSegment } from "./segment.ts";
import { expandBraces, splitAtSlashes } from "./syntax.ts";

/**
 * Whether the path matches, as Ruby's `File.fnmatch?` with `FNM_PATHNAME` and `FNM_EXTGLOB` has it. Unlike a search,
 * this compares text: `.` and empty segments count, and a final `**` is just `*`. Throws for a pattern of more than
 * 4,096 bytes or 1,024 alternatives.
 */
export function fnmatch(pattern: string, path: string): boolean {
  const names = path.split("/");
  return expandBraces(pattern).some((alternative) => matchesNames(splitAtSlashes(alternative), names));
}

/** Follows all ways through the pattern at once, so that no name is looked at twice for one segment. */
function matchesNames(sources: readonly string[], names: readonly string[]): boolean {
  /** `reached[n]`: the segments so far can match exactly the first `n` names. */
  let reached = [true, ...names.map(() => false)];
  for (const [index, source] of sources.entries()) {
    if (source === "**" && index < sources.length - 1) {
      for (const [at, name] of names.entries()) reached[at + 1] ||= reached[at] === true && !name.startsWith(".");
    } else {
      const segment = compileSegment(source, {});
      reached = [false, ...names.map((name, at) => reached[at] === true && segment.matches(name))];
    }
  }
  return reached[names.length] === true;
}
