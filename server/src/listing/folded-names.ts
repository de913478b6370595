import { isAscii } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import { foldName } from "@treeline/shared/path";
import { nameAt, type PackedEntries, startOf } from "./packed-entries.ts";

/** Small enough that a block's text is short-lived garbage, and that other requests get a turn often. */
const BLOCK_ENTRIES = 2048;

/** The names of one block that are not ASCII: their indexes, and their folded forms joined by `/`. */
interface UnicodeNames {
  readonly indexes: Uint32Array;
  readonly folded: string;
}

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
    const text = block.toString("latin1").toLowerCase();
    const unicode = isAscii(block) ? NONE : this.#unicodeNames(from, to);
    const unicodeNames = unicode.folded.split("/");
    for (let index = from, start = 0, next = 0; index < to; index++) {
      const end = (ends[index] ?? 0) - base;
      const isUnicode = next < unicode.indexes.length && unicode.indexes[next] === index;
      if (test(isUnicode ? (unicodeNames[next++] ?? "") : text.slice(start, end))) marks[index] = 1;
      start = end;
    }
  }

  #unicodeNames(from: number, to: number): UnicodeNames {
    const known = this.#unicodeByBlock.get(from);
    if (known) return known;
    const { bytes, ends } = this.#entries;
    const indexes: number[] = [];
    for (let index = from; index < to; index++) {
      if (hasHighByte(bytes, startOf(ends, index), ends[index] ?? 0)) indexes.push(index);
    }
    const folded = foldName(indexes.map((index) => nameAt(this.#entries, index)).join("/"));
    const names = { indexes: Uint32Array.from(indexes), folded };
    this.#unicodeByBlock.set(from, names);
    this.byteSize += names.indexes.byteLength + 2 * folded.length;
    return names;
  }
}

function hasHighByte(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if ((bytes[at] ?? 0) >= 0x80) return true;
  }
  return false;
}
