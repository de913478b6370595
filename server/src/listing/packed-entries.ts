import { fromBytes, type Name } from "@treeline/shared/path";
import { type EntryBatch, KINDS, type ListedEntry } from "../storage/entry-batch.ts";

/** Up to this many entries take a few milliseconds to sort or scan, so they need no worker and no queue. */
export const FEW_ENTRIES = 16_384;

export const FOLDER = KINDS.indexOf("directory");
export const DOT = 0x2e;

/** A whole folder in one batch. The arrays of a large one are shared memory, which a worker reads without a copy. */
export interface PackedEntries extends EntryBatch {
  readonly bytes: Buffer;
}

export function joinBatches(batches: readonly EntryBatch[]): PackedEntries {
  const count = batches.reduce((sum, batch) => sum + batch.ends.length, 0);
  const bytes = Buffer.from(
    allocate(
      count,
      batches.reduce((sum, batch) => sum + nameBytesOf(batch), 0),
    ),
  );
  const ends = new Uint32Array(allocate(count, count * 4));
  const kinds = new Uint8Array(allocate(count, count));
  const measures = count > 0 && batches.every((batch) => batch.sizes) ? allocateMeasures(count) : undefined;
  let [index, byte, omitted] = [0, 0, 0];
  for (const batch of batches) {
    bytes.set(batch.bytes.subarray(0, nameBytesOf(batch)), byte);
    kinds.set(batch.kinds, index);
    measures?.sizes.set(batch.sizes ?? [], index);
    measures?.mtimes.set(batch.mtimes ?? [], index);
    copyShifted(batch.ends, ends.subarray(index), byte);
    index += batch.ends.length;
    byte += nameBytesOf(batch);
    omitted += batch.omitted;
  }
  return { bytes, ends, kinds, omitted, ...measures };
}

/** Room for the size and time of each entry, all unknown. */
export function allocateMeasures(count: number): { sizes: Float64Array; mtimes: Float64Array } {
  const unknown = () => new Float64Array(allocate(count, count * 8)).fill(Number.NaN);
  return { sizes: unknown(), mtimes: unknown() };
}

export function nameBytesOf(batch: EntryBatch): number {
  return batch.ends.at(-1) ?? 0;
}

/** Where an item starts, given where each one ends. */
export function startOf(ends: Uint32Array, index: number): number {
  return index === 0 ? 0 : (ends[index - 1] ?? 0);
}

export function nameAt({ bytes, ends }: PackedEntries, index: number): Name {
  const start = startOf(ends, index);
  // Node's decoder is much the faster, but puts U+FFFD where the bytes are not UTF-8.
  const text = bytes.toString("utf8", start, ends[index]);
  // A backend packs only valid names.
  return (text.includes("\ufffd") ? fromBytes(bytes, start, ends[index]) : text) as Name;
}

export function listedAt(entries: PackedEntries, index: number): ListedEntry {
  const size = entries.sizes?.[index] ?? Number.NaN;
  const mtime = entries.mtimes?.[index] ?? Number.NaN;
  return {
    name: nameAt(entries, index),
    kind: KINDS[entries.kinds[index] ?? 0] ?? "other",
    size: Number.isNaN(size) ? null : size,
    mtime: Number.isNaN(mtime) ? null : mtime,
  };
}

export function allIndexes(count: number): Uint32Array<ArrayBuffer> {
  const indexes = new Uint32Array(count);
  for (let index = 0; index < count; index++) indexes[index] = index;
  return indexes;
}

function allocate(entryCount: number, byteLength: number): ArrayBufferLike {
  return entryCount > FEW_ENTRIES ? new SharedArrayBuffer(byteLength) : new ArrayBuffer(byteLength);
}

function copyShifted(from: Uint32Array, to: Uint32Array, shift: number): void {
  for (let index = 0; index < from.length; index++) to[index] = (from[index] ?? 0) + shift;
}
