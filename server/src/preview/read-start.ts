import type { OpenFile } from "../storage/storage.ts";

/** The file's first `limit` bytes, or all that it has. */
export async function readStart(file: OpenFile, limit: number, signal: AbortSignal): Promise<Buffer> {
  const bytes = Buffer.alloc(Math.min(limit, file.size));
  let filled = 0;
  for await (const chunk of file.read(0, bytes.length)) {
    signal.throwIfAborted();
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}
