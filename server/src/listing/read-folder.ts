import { setImmediate as nextTurn } from "node:timers/promises";
import { TreelineError } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import type { RootedPath } from "@treeline/shared/path";
import type { EntryBatch } from "../storage/entry-batch.ts";
import type { Storage } from "../storage/storage.ts";
import { Fingerprint } from "./fingerprint.ts";
import type { Gate } from "./gate.ts";
import { allocateMeasures, joinBatches, nameAt, nameBytesOf, type PackedEntries } from "./packed-entries.ts";

/** From here on a read takes enough memory to have to queue. */
const HEAVY_ENTRIES = 50_000;
/** Keeps every offset, in the names and in their sort keys, within 32 bits. */
const MAX_NAME_BYTES = 2 ** 30;
const NAMES_PER_STAT = 2000;

export interface Contents {
  readonly entries: PackedEntries;
  readonly version: string;
}

/** The reading of a folder's names, which can be looked at while it goes on. */
export class FolderRead {
  count = 0;
  readonly #batches: EntryBatch[] = [];
  readonly #fingerprint = new Fingerprint();
  #nameBytes = 0;

  /** Fails with `too_large` as soon as the folder is past a limit. */
  async run(view: Storage, folder: RootedPath, heavyReads: Gate, signal: AbortSignal): Promise<Contents> {
    let isHeavy = false;
    try {
      for await (const batch of view.list(folder, signal)) {
        signal.throwIfAborted();
        this.#add(batch, folder);
        if (isHeavy || this.count < HEAVY_ENTRIES) continue;
        await heavyReads.enter(signal);
        isHeavy = true;
      }
      return this.soFar();
    } finally {
      if (isHeavy) heavyReads.leave();
    }
  }

  soFar(): Contents {
    const entries = joinBatches(this.#batches);
    return { entries, version: versionOf(this.#fingerprint, entries) };
  }

  #add(batch: EntryBatch, folder: RootedPath): void {
    this.count += batch.ends.length;
    this.#nameBytes += nameBytesOf(batch);
    if (this.count > LIMITS.folderEntries || this.#nameBytes > MAX_NAME_BYTES) {
      const limit = `${LIMITS.folderEntries.toLocaleString("en")} entries, or 1 GiB of names`;
      const message = `This folder is too large to list: the limit is ${limit}. A search still works in it.`;
      throw new TreelineError("too_large", message, { operation: "list", path: folder });
    }
    this.#batches.push(batch);
    this.#fingerprint.add(batch);
  }
}

/** The looking up of every entry's size and time, where the listing did not tell them. */
export class FolderMeasuring {
  done = 0;

  async run(view: Storage, folder: RootedPath, listed: PackedEntries, signal: AbortSignal): Promise<Contents> {
    const total = listed.ends.length;
    const { sizes, mtimes } = allocateMeasures(total);
    while (this.done < total) {
      if (this.done > 0) await nextTurn();
      signal.throwIfAborted();
      const length = Math.min(NAMES_PER_STAT, total - this.done);
      const names = Array.from({ length }, (_, offset) => nameAt(listed, this.done + offset));
      for (const [offset, stat] of (await view.stat(folder, names, signal)).entries()) {
        sizes[this.done + offset] = stat?.size ?? Number.NaN;
        mtimes[this.done + offset] = stat?.mtime ?? Number.NaN;
      }
      this.done += length;
    }
    const entries = { ...listed, sizes, mtimes };
    const fingerprint = new Fingerprint();
    for (let from = 0; from < total; from += HEAVY_ENTRIES) {
      if (from > 0) await nextTurn();
      fingerprint.add(entries, from, Math.min(from + HEAVY_ENTRIES, total));
    }
    return { entries, version: versionOf(fingerprint, entries) };
  }
}

function versionOf(fingerprint: Fingerprint, { omitted }: PackedEntries): string {
  return omitted > 0 ? `${fingerprint}-${omitted}` : `${fingerprint}`;
}
