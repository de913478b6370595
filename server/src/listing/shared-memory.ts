const WORTH_COLLECTING_BYTES = 16 * 1024 * 1024;
/** V8 starts a collection once the buffers that it knows of have grown by 64 MiB. */
const BALLAST_BYTES = 65 * 1024 * 1024;
/** By then the cache has dropped what the new snapshot displaces. */
const DELAY_MS = 100;

let bytesSinceCollection = 0;

/**
 * V8 does not count shared memory, so dropped snapshots would pile up until something else brought on a collection.
 * A buffer that is never written takes no memory but does count, and the collection that it starts is incremental.
 */
export function noteSharedMemory(allocatedBytes: number): void {
  const earlierBytes = bytesSinceCollection;
  bytesSinceCollection += allocatedBytes;
  // What was just allocated is in use, so only what came before it can be garbage.
  if (earlierBytes < WORTH_COLLECTING_BYTES) return;
  bytesSinceCollection = allocatedBytes;
  setTimeout(() => Buffer.allocUnsafeSlow(BALLAST_BYTES), DELAY_MS).unref();
}
