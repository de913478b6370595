import { compileSegment, type MatchOptions, type Segment } from "./segment.ts";
import { expandBraces, splitAtSlashes } from "./syntax.ts";

/** How far the patterns have matched on the way down to one folder. */
export interface GlobState {
  matches(name: string, isFolder: boolean): boolean;
  /** Undefined if nothing below that subfolder can match. */
  enter(name: string): GlobState | undefined;
  /** Text that starts the path, from this folder, of every match. */
  readonly literalPrefix: string;
  /** Every name that matches in this folder ends in one of these, but for letter case. */
  readonly suffixes: readonly string[];
}

/** What remains of one brace-free pattern. */
interface Rest {
  readonly id: number;
  readonly segment: Segment;
  /** Whether `**` comes first, so that any number of folders may be passed. */
  readonly deep: boolean;
  readonly foldersOnly: boolean;
  readonly next: Rest | undefined;
}

const MAX_CACHED_STATES = 1000;

/** Matches what any of the patterns does. Throws `invalid_input` past a limit. */
export function compileGlob(patterns: readonly string[], options: MatchOptions = {}): GlobState {
  let lastId = 0;
  const states = new Map<string, GlobState>();

  function parse(pattern: string): Rest[] {
    const parts = splitAtSlashes(pattern);
    const foldersOnly = parts.at(-1) === "" || parts.at(-1) === ".";
    const sources = parts.filter((source) => source !== "" && source !== ".");
    if (sources.at(-1) !== "**") return chain(sources, foldersOnly);
    // `a/**/` also matches `a`, by passing no folder at all.
    const above = foldersOnly ? sources.slice(0, sources.findLastIndex((source) => source !== "**") + 1) : [];
    return [...chain([...sources, "*"], foldersOnly), ...chain(above, true)];
  }

  /** Empty if there are no segments. */
  function chain(sources: readonly string[], foldersOnly: boolean): Rest[] {
    let rest: Rest | undefined;
    for (const source of sources.toReversed()) {
      if (source === "**" && rest) rest = { ...rest, deep: true };
      else rest = { id: ++lastId, segment: compileSegment(source, options), deep: false, foldersOnly, next: rest };
    }
    return rest ? [rest] : [];
  }

  function stateOf(rests: readonly Rest[]): GlobState {
    const key = rests.map((rest) => rest.id).join();
    const state = states.get(key) ?? makeState(rests);
    if (states.size < MAX_CACHED_STATES) states.set(key, state);
    return state;
  }

  function makeState(rests: readonly Rest[]): GlobState {
    const finals = rests.filter((rest) => !rest.next);
    // As with `**/*.pdf`, which is the same in every folder.
    const repeats = rests.length > 0 && finals.length === rests.length && finals.every((rest) => rest.deep);
    const state: GlobState = {
      literalPrefix: commonPrefix(rests.map(literalPrefixOf)),
      suffixes: [...new Set(finals.map((rest) => rest.segment.suffix))],
      matches(name, isFolder) {
        for (const rest of finals) {
          if ((isFolder || !rest.foldersOnly) && rest.segment.matches(name)) return true;
        }
        return false;
      },
      enter(name) {
        const mayPass = options.hidden || !name.startsWith(".");
        if (repeats) return mayPass ? state : undefined;
        const below = new Set<Rest>();
        for (const rest of rests) {
          if (rest.deep && mayPass) below.add(rest);
          if (rest.next && rest.segment.matches(name)) below.add(rest.next);
        }
        return below.size === 0 ? undefined : stateOf([...below]);
      },
    };
    return state;
  }

  return stateOf(patterns.flatMap(expandBraces).flatMap(parse));
}

function literalPrefixOf({ deep, segment, next }: Rest): string {
  if (deep) return "";
  return segment.isLiteral && next ? `${segment.prefix}/${literalPrefixOf(next)}` : segment.prefix;
}

function commonPrefix([first = "", ...others]: readonly string[]): string {
  let prefix = "";
  for (const character of first) {
    if (!others.every((other) => other.startsWith(character, prefix.length))) break;
    prefix += character;
  }
  return prefix;
}
