import { childOf, type RootedPath } from "@treeline/shared/path";
import { mountOf } from "../storage/address.ts";
import { type EntryBatch, entryAt } from "../storage/entry-batch.ts";
import type { Stat, Storage } from "../storage/storage.ts";

export type Facts = Pick<Stat, "kind" | "size" | "mtime" | "mode" | "link">;

export interface Child {
  readonly path: RootedPath;
  /** Null if it has gone since it was listed. */
  readonly facts: Facts | null;
}

export const NAMES_PER_STAT = 1000;

/** Lists to the end at once, since a server would not keep a listing open for as long as a download takes. */
export async function readContents(view: Storage, folder: RootedPath, signal: AbortSignal) {
  const batches: EntryBatch[] = [];
  for await (const batch of view.list(folder, signal)) batches.push(batch);
  const omitted = batches.reduce((sum, batch) => sum + batch.omitted, 0);
  const hasModes = mountOf(view, folder)?.capabilities.setAttributes ?? false;

  async function* children(): AsyncGenerator<Child, void> {
    for (let batch = batches.shift(); batch; batch = batches.shift()) {
      for (let start = 0; start < batch.ends.length; start += NAMES_PER_STAT) {
        const length = Math.min(NAMES_PER_STAT, batch.ends.length - start);
        const listed = Array.from({ length }, (_, index) => entryAt(batch, start + index));
        const names = listed.map(({ name }) => name);
        const facts = batch.sizes && !hasModes ? listed : await view.stat(folder, names, signal);
        yield* names.map((name, index) => ({ path: childOf(folder, name), facts: facts[index] ?? null }));
      }
    }
  }
  return { omitted, children: children() };
}
