// Storage that cannot add to a file keeps an upload as a folder of parts, each named by the offset it starts at.

import { hasCode } from "@treeline/shared/error";
import { childOf, type RootedPath, toName } from "@treeline/shared/path";
import type { Lock } from "../state/database.ts";
import { statPath } from "../storage/stat-path.ts";
import type { Content, Storage } from "../storage/storage.ts";

/** A part is gathered in memory, so that the storage never waits on a slow client and a broken request loses nothing. */
const PART_BYTES = 8 * 1024 * 1024;

export interface Located {
  readonly storage: Storage;
  readonly path: RootedPath;
}

/** Each part is good only until the next is asked for. Sharing one buffer keeps a long upload from piling up garbage. */
export async function* partsOf(content: Content, atMost: number): AsyncIterable<Uint8Array> {
  const part = Buffer.allocUnsafe(Math.max(1, Math.min(PART_BYTES, atMost)));
  let filled = 0;
  for await (const chunk of content) {
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + part.length - filled);
      part.set(piece, filled);
      at += piece.length;
      filled = (filled + piece.length) % part.length;
      if (filled === 0) yield part;
    }
  }
  if (filled > 0) yield part.subarray(0, filled);
}

/** Fails once the lock is lost, since another server may then be writing the same file. */
export async function* whileLocked(content: Content, lock: Lock): Content {
  for await (const chunk of content) {
    lock.check();
    yield chunk;
  }
}

export function partAt({ storage, path }: Located, offset: number): Located {
  return { storage, path: childOf(path, toName(String(offset))) };
}

export function writePart(target: Located, part: Uint8Array): Promise<void> {
  return writeAnew(target, part.length, async function* () {
    yield part;
  });
}

/** Resolves to how far the parts reach without a gap. Only if that is `size` has the file been written. */
export async function joinParts(folder: Located, target: Located, size: number, lock: Lock): Promise<number> {
  let joined = 0;
  async function* content(): Content {
    for (joined = 0; joined < size; ) {
      const { storage, path } = partAt(folder, joined);
      const file = await storage.open(path);
      try {
        yield* whileLocked(file.read(0, file.size), lock);
      } finally {
        await file.close();
      }
      joined += file.size;
    }
  }
  await writeAnew(target, size, content).catch((error) => {
    // Renaming a folder on S3 leaves behind a part that arrived meanwhile.
    if (joined === size || !hasCode(error, "not_found")) throw error;
  });
  return joined;
}

/** A server that was killed may have left the file without recording it. */
async function writeAnew({ storage, path }: Located, size: number, content: () => Content): Promise<void> {
  const leftover = await statPath(storage, path);
  if (leftover) await storage.remove(path, leftover);
  await storage.write(path, content(), { size });
}
