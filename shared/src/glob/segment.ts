import { foldCase } from "../path/name.ts";

/** Matches one name. */
export interface Segment {
  matches(name: string): boolean;
  /** The text before the first wildcard, or nothing when case is ignored. */
  readonly prefix: string;
  /** Whether the prefix is the whole segment. */
  readonly isLiteral: boolean;
  /** The text after the last wildcard, folded when case is ignored. */
  readonly suffix: string;
}

export interface MatchOptions {
  /** Lets wildcards match a leading dot. */
  hidden?: boolean | undefined;
  ignoreCase?: boolean | undefined;
}

const STAR = null;
/** Literal text, a test of one character, or a star. */
type Token = string | ((point: number) => boolean) | typeof STAR;

const TOKEN = /\*+|\[[!^]?(?:\\.|[^\]\\])*\]|\\.|./gsu;
const CLASS_MEMBER = /\\?(.)(?:-\\?(.))?/gsu;

export function compileSegment(source: string, { hidden, ignoreCase }: MatchOptions): Segment {
  const tokens = tokenize(source, ignoreCase ?? false);
  const [first, last] = [tokens[0], tokens.at(-1)];
  const prefix = typeof first === "string" ? first : "";
  const suffix = typeof last === "string" ? last : "";
  const allowsDot = hidden || prefix.startsWith(".");
  const matches = (name: string) =>
    name.endsWith(suffix) && (allowsDot || !name.startsWith(".")) && matchTokens(tokens, name);
  if (ignoreCase) return { matches: (name) => matches(foldCharacters(name)), prefix: "", suffix, isLiteral: false };
  return { matches, prefix, suffix, isLiteral: tokens.every((token) => typeof token === "string") };
}

function tokenize(source: string, ignoreCase: boolean): Token[] {
  const tokens: Token[] = [];
  for (const [text] of source.matchAll(TOKEN)) {
    if (text.startsWith("*")) tokens.push(STAR);
    else if (text === "?") tokens.push(() => true);
    else if (text.startsWith("[")) tokens.push(compileClass(text, ignoreCase));
    else {
      const literal = text.replace(/^\\/, "");
      const before = typeof tokens.at(-1) === "string" ? tokens.pop() : "";
      tokens.push(`${before}${ignoreCase ? foldCharacters(literal) : literal}`);
    }
  }
  return tokens;
}

/** As in Ruby, a class that never closes matches nothing, and a backward range matches just its ends. */
function compileClass(text: string, ignoreCase: boolean): (point: number) => boolean {
  const negated = /^\[[!^]/.test(text);
  const ranges = Array.from(text.slice(negated ? 2 : 1, -1).matchAll(CLASS_MEMBER), ([, low = "", high = low]) => ({
    low: low.codePointAt(0) ?? 0,
    high: high.codePointAt(0) ?? 0,
  }));
  const holds = (point: number) =>
    ranges.some(({ low, high }) => point === low || point === high || (point > low && point < high));
  if (!ignoreCase) return (point) => holds(point) !== negated;
  return (point) => (holds(point) || holds(upperCaseOf(point))) !== negated;
}

/** Only the latest star is ever tried again, so the time is linear in the name. */
function matchTokens(tokens: readonly Token[], name: string): boolean {
  let [index, at, afterStar, starEnd] = [0, 0, -1, 0];
  while (index < tokens.length || at < name.length) {
    const token = tokens[index];
    if (token === STAR) {
      if (++index === tokens.length) return true;
      afterStar = index;
      starEnd = at;
      continue;
    }
    const width = token === undefined ? -1 : matchedWidth(token, name, at);
    if (width >= 0) {
      index++;
      at += width;
    } else if (afterStar < 0 || starEnd >= name.length) {
      return false;
    } else {
      starEnd += (name.codePointAt(starEnd) ?? 0) > 0xffff ? 2 : 1;
      index = afterStar;
      at = starEnd;
    }
  }
  return true;
}

function matchedWidth(token: NonNullable<Token>, name: string, at: number): number {
  if (typeof token === "string") return name.startsWith(token, at) ? token.length : -1;
  const point = name.codePointAt(at);
  if (point === undefined || !token(point)) return -1;
  return point > 0xffff ? 2 : 1;
}

/** Folds case without changing the number of characters, which `?` counts. */
function foldCharacters(text: string): string {
  return text.replace(/[A-Z]+|[\u0080-\u{10ffff}]/gu, (run) => {
    const folded = foldCase(run);
    return folded.length === run.length ? folded : run;
  });
}

function upperCaseOf(point: number): number {
  const [upper, ...more] = String.fromCodePoint(point).toUpperCase();
  return more.length > 0 ? point : (upper?.codePointAt(0) ?? point);
}
