import { foldName } from "@treeline/shared/path";

/** For each UTF-16 unit met so far, whether folding leaves it alone whatever its neighbours are. */
const stability = new Uint8Array(2 ** 16);
const [UNKNOWN, STABLE, UNSTABLE] = [0, 1, 2];

/** As `foldName`, for names joined by `/`. That makes five conversions, and for most names the first is enough. */
export function foldJoined(names: string): string {
  const lower = names.toLowerCase();
  const parts: string[] = [];
  let taken = 0;
  for (let at = 0; at < lower.length; at++) {
    const unit = lower.charCodeAt(at);
    if (stability[unit] === UNKNOWN) stability[unit] = isStable(lower.charAt(at)) ? STABLE : UNSTABLE;
    if (stability[unit] === STABLE) continue;
    const start = lower.lastIndexOf("/", at) + 1;
    const slash = lower.indexOf("/", at);
    at = slash < 0 ? lower.length : slash;
    parts.push(lower.slice(taken, start), foldName(lower.slice(start, at)));
    taken = at;
  }
  return parts.concat(lower.slice(taken)).join("");
}

/** A mark, or a part of a Hangul syllable, can merge with the character before it. */
function isStable(character: string): boolean {
  return !/[\p{Mark}\p{Surrogate}\u1100-\u11ff]/u.test(character) && foldName(character) === character;
}
