import type { Storage } from "../../storage/storage.ts";

/** Visits the items with as many calls in flight as the storage is worth, and stops at the first failure. */
export async function forEachConcurrently<T>(
  view: Storage,
  items: Iterable<T>,
  visit: (item: T) => Promise<void>,
): Promise<void> {
  const width = Math.max(1, ...view.mounts.map((mount) => mount.capabilities.concurrency));
  // The lanes share one generator, which a failing lane closes for all of them.
  const remaining = (function* () {
    yield* items;
  })();
  async function lane() {
    for (const item of remaining) await visit(item);
  }
  await Promise.all(Array.from({ length: width }, lane));
}
