import type { RootedPath } from "@treeline/shared/path";
import type { OpenFile, Storage } from "../storage/storage.ts";

/** Opens the file for as long as `use` runs. */
export async function withFile<Result>(
  view: Storage,
  path: RootedPath,
  signal: AbortSignal,
  use: (file: OpenFile) => Promise<Result>,
): Promise<Result> {
  const file = await view.open(path, signal);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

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
