import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_LENGTH = 8192;

/** Cuts the range from 0 to `length` into slices, and lets other requests be served between them. */
export async function* slices(length: number, signal: AbortSignal): AsyncGenerator<[start: number, end: number]> {
  for (let start = 0; start < length; start += SLICE_LENGTH) {
    if (start > 0) await nextTurn();
    signal.throwIfAborted();
    yield [start, Math.min(length, start + SLICE_LENGTH)];
  }
}

export async function forEachInSlices<T>(
  items: readonly T[],
  signal: AbortSignal,
  visit: (item: T) => void,
): Promise<void> {
  for await (const [start, end] of slices(items.length, signal)) {
    for (const item of items.slice(start, end)) visit(item);
  }
}

export async function mapInSlices<T, U>(items: readonly T[], signal: AbortSignal, map: (item: T) => U): Promise<U[]> {
  const mapped: U[] = [];
  await forEachInSlices(items, signal, (item) => mapped.push(map(item)));
  return mapped;
}

/** A stable sort: each slice is sorted alone, then the sorted runs are merged in pairs. */
export async function sortInSlices<T extends object>(
  items: readonly T[],
  signal: AbortSignal,
  compare: (a: T, b: T) => number,
): Promise<T[]> {
  let runs: T[][] = [];
  for await (const [start, end] of slices(items.length, signal)) runs.push(items.slice(start, end).sort(compare));
  while (runs.length > 1) {
    const longer: T[][] = [];
    for (let at = 0; at < runs.length; at += 2) {
      longer.push(await merge(runs[at] ?? [], runs[at + 1] ?? [], signal, compare));
    }
    runs = longer;
  }
  return runs[0] ?? [];
}

async function merge<T extends object>(left: T[], right: T[], signal: AbortSignal, compare: (a: T, b: T) => number) {
  const merged: T[] = [];
  let [leftAt, rightAt] = [0, 0];
  for await (const [, end] of slices(left.length + right.length, signal)) {
    while (merged.length < end) {
      const a = left[leftAt];
      const b = right[rightAt];
      if (a && (!b || compare(a, b) <= 0)) {
        merged.push(a);
        leftAt++;
      } else if (b) {
        merged.push(b);
        rightAt++;
      }
    }
  }
  return merged;
}
