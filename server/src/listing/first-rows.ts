import { setImmediate as nextTurn } from "node:timers/promises";
import { LIMITS } from "@treeline/shared/limits";
import type { EntryBatch } from "../storage/entry-batch.ts";
import { FEW_ENTRIES } from "./packed-entries.ts";
import { sortEntries } from "./radix-sort.ts";
import { compareRanges, type Ordering, SortKeys } from "./sort-keys.ts";

export const FIRST_ROWS = LIMITS.pageEntries;

/** A prime, so that a pattern in the names is unlikely to fall in step with it. A sample must hold `FIRST_ROWS`. */
const SAMPLE_STEP = 13;

/**
 * The first rows of an order, for about the cost of looking at each entry once. The last of a sample's first rows is a
 * bound: the rows wanted cannot come after it, and few others come before it. Undefined if, by bad luck, many do.
 */
export async function firstRows(
  entries: EntryBatch,
  indexes: Uint32Array,
  ordering: Ordering,
  signal: AbortSignal,
): Promise<Uint32Array | undefined> {
  if (indexes.length <= FEW_ENTRIES) return sortEntries(entries, indexes, ordering).slice(0, FIRST_ROWS);
  const sample = new Uint32Array(Math.floor(indexes.length / SAMPLE_STEP)).map((_, n) => indexes[n * SAMPLE_STEP] ?? 0);
  const bound = (await firstRows(entries, sample, ordering, signal))?.at(-1);
  if (bound === undefined) return undefined;

  const keys = new SortKeys(entries, ordering);
  keys.append(bound);
  const candidates: number[] = [];
  for (let from = 0; from < indexes.length; from += FEW_ENTRIES) {
    await nextTurn();
    signal.throwIfAborted();
    collectUpToBound(keys, indexes.subarray(from, from + FEW_ENTRIES), candidates);
    if (candidates.length > 2 * FEW_ENTRIES) return undefined;
  }
  return sortEntries(entries, Uint32Array.from(candidates), ordering).slice(0, FIRST_ROWS);
}

/** `keys` holds the bound's key, and each entry's key is written after it in turn. */
function collectUpToBound(keys: SortKeys, indexes: Uint32Array, candidates: number[]): void {
  const boundEnd = keys.length;
  for (let at = 0; at < indexes.length; at++) {
    const index = indexes[at] ?? 0;
    keys.append(index);
    if (compareRanges(keys.bytes, boundEnd, keys.length, 0, boundEnd) <= 0) candidates.push(index);
    keys.length = boundEnd;
  }
}
