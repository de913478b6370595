import { isAscii, isUtf8 } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import { foldName, fromBytes } from "@treeline/shared/path";
import { type PackedEntries, startOf } from "./packed-entries.ts";

/** Small enough that a block's text is short-lived garbage, and that other requests get a turn often. */
const BLOCK_ENTRIES = 2048;

/** The names of one block that are not ASCII: their indexes, and their folded forms joined by `/`. */
interface UnicodeNames {
  readonly indexes: Uint32Array;
  readonly folded: string;
}

const HIGH_BYTE = /[\x80-\xff]/g;
const NONE: UnicodeNames = { indexes: new Uint32Array(), folded: "" };

/**
 * Tests every name of a folder as `foldName` gives it. A block of ASCII names is decoded and folded in one native call,
 * which is too cheap to be worth keeping. Other names are slow to fold, so that is done once.
 */
export class FoldedNames {
  /** The memory that the kept names take. */
  byteSize = 0;
  readonly #entries: PackedEntries;
  readonly #unicodeByBlock = new Map<number, UnicodeNames>();

  constructor(entries: PackedEntries) {
    this.#entries = entries;
  }

  /** One byte for each entry: 1 where the test holds. */
  async mark(test: (folded: string) => boolean, signal: AbortSignal): Promise<Uint8Array> {
    const marks = new Uint8Array(this.#entries.ends.length);
    for (let from = 0; from < marks.length; from += BLOCK_ENTRIES) {
      if (from > 0) await nextTurn();
      signal.throwIfAborted();
      this.#markBlock(from, Math.min(from + BLOCK_ENTRIES, marks.length), test, marks);
    }
    return marks;
  }

  #markBlock(from: number, to: number, test: (folded: string) => boolean, marks: Uint8Array): void {
    const { bytes, ends } = this.#entries;
    const base = startOf(ends, from);
    const block = bytes.subarray(base, ends[to - 1]);
    // In Latin-1 a byte is a character, so the names' offsets hold in the text too.
    const raw = block.toString("latin1");
    const text = raw.toLowerCase();
    const unicode = isAscii(block) ? NONE : this.#unicodeNames(from, to, raw);
    const unicodeNames = unicode.folded.split("/");
    for (let index = from, start = 0, next = 0; index < to; index++) {
      const end = (ends[index] ?? 0) - base;
      const isUnicode = next < unicode.indexes.length && unicode.indexes[next] === index;
      if (test(isUnicode ? (unicodeNames[next++] ?? "") : text.slice(start, end))) marks[index] = 1;
      start = end;
    }
  }

  /** `text` is the block, read as Latin-1. */
  #unicodeNames(from: number, to: number, text: string): UnicodeNames {
    const known = this.#unicodeByBlock.get(from);
    if (known) return known;
    const { ends } = this.#entries;
    const base = startOf(ends, from);
    const indexes: number[] = [];
    const undecoded: string[] = [];
    HIGH_BYTE.lastIndex = 0;
    for (let index = from; index < to && HIGH_BYTE.test(text); index++) {
      while ((ends[index] ?? 0) < base + HIGH_BYTE.lastIndex) index++;
      indexes.push(index);
      HIGH_BYTE.lastIndex = (ends[index] ?? 0) - base;
      undecoded.push(text.slice(startOf(ends, index) - base, HIGH_BYTE.lastIndex));
    }
    const bytes = Buffer.from(undecoded.join("/"), "latin1");
    const folded = foldJoined(isUtf8(bytes) ? bytes.toString() : fromBytes(bytes));
    const names = { indexes: Uint32Array.from(indexes), folded };
    this.#unicodeByBlock.set(from, names);
    this.byteSize += names.indexes.byteLength + 2 * folded.length;
    return names;
  }
}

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
