import type { Place } from "./place.ts";
import type { Snapshot } from "./snapshot.ts";

interface Slot {
  readonly snapshot: Snapshot;
  readonly place: Place;
  readonly dropped: AbortController;
  /** The snapshot's size when it was last used. */
  bytes: number;
}

/**
 * Snapshots by place and version, within a budget of bytes. The least recently used goes first. One snapshot that is
 * larger than the whole budget is kept beside it, since such a folder could not be paged through otherwise.
 */
export class SnapshotCache {
  readonly #budget: number;
  readonly #onDrop: (place: Place, version: string) => void;
  /** Least recently used first. */
  readonly #slots = new Map<string, Slot>();
  #oversized: Slot | undefined;
  #bytes = 0;

  constructor(budget: number, onDrop: (place: Place, version: string) => void) {
    this.#budget = budget;
    this.#onDrop = onDrop;
  }

  get(place: Place, version: string): Snapshot | undefined {
    return this.#slots.get(keyOf(place, version))?.snapshot;
  }

  add(place: Place, snapshot: Snapshot): void {
    const dropped = new AbortController();
    snapshot.keepUntil(dropped.signal);
    this.#slots.set(keyOf(place, snapshot.version), { snapshot, place, dropped, bytes: 0 });
    this.touch(place, snapshot.version);
  }

  /** Marks a snapshot as just used, counts what it has grown by, and makes room for that. */
  touch(place: Place, version: string): void {
    const key = keyOf(place, version);
    const slot = this.#slots.get(key);
    if (!slot) return;
    this.#slots.delete(key);
    this.#slots.set(key, slot);
    const bytes = slot.snapshot.byteSize;
    this.#bytes += bytes - slot.bytes;
    slot.bytes = bytes;
    if (bytes > this.#budget && slot !== this.#oversized) {
      if (this.#oversized) this.#drop(this.#oversized);
      this.#oversized = slot;
    }
    for (const oldest of this.#slots.values()) {
      if (this.#bytes - (this.#oversized?.bytes ?? 0) <= this.#budget) break;
      if (oldest !== this.#oversized) this.#drop(oldest);
    }
  }

  dropWhere(isAffected: (place: Place) => boolean): void {
    for (const slot of this.#slots.values()) {
      if (isAffected(slot.place)) this.#drop(slot);
    }
  }

  #drop(slot: Slot): void {
    this.#slots.delete(keyOf(slot.place, slot.snapshot.version));
    this.#bytes -= slot.bytes;
    if (slot === this.#oversized) this.#oversized = undefined;
    slot.dropped.abort();
    this.#onDrop(slot.place, slot.snapshot.version);
  }
}

function keyOf(place: Place, version: string): string {
  return `${place.key}\0${version}`;
}
