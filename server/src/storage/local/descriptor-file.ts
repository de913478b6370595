import * as fs from "node:fs";
import { promisify } from "node:util";
import type { RootedPath } from "@treeline/shared/path";
import { failure } from "../failure.ts";
import type { OpenFile } from "../storage.ts";
import { revisionOf } from "./jail/jail.ts";
import { systemError } from "./jail/system-error.ts";
import type { OpenedFile } from "./operations/open.ts";
import { explain } from "./operations/outcome.ts";

const CHUNK_BYTES = 256 * 1024;

const readAt = promisify(fs.read);

/** Whatever was written through it has been flushed or given up, so a failure to close loses nothing. */
export function closeDescriptor(descriptor: number | undefined): Promise<void> {
  return new Promise((resolve) => (descriptor === undefined ? resolve() : fs.close(descriptor, () => resolve())));
}

/** Reads a file that a worker has opened, and owns its descriptor. */
export function descriptorFile(path: RootedPath, { descriptor, stat }: OpenedFile): OpenFile {
  const reading = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  async function readChunk(position: number, length: number): Promise<Uint8Array> {
    if (closing) throw systemError("EBADF");
    const read = readAt(descriptor, Buffer.allocUnsafe(length), 0, length, position);
    reading.add(read);
    const { buffer, bytesRead } = await read.finally(() => reading.delete(read));
    if (bytesRead === 0) throw failure("stale", "read", path);
    return buffer.subarray(0, bytesRead);
  }

  return {
    size: stat.size,
    mtime: stat.mtime,
    etag: `"${revisionOf(stat)}"`,
    async *read(start, end) {
      for (let position = start; position < end; ) {
        const chunk = await readChunk(position, Math.min(CHUNK_BYTES, end - position)).catch((error: unknown) => {
          throw explain(error, "read", path);
        });
        position += chunk.length;
        yield chunk;
      }
    },
    close() {
      // A closed descriptor's number is reused at once, and a late read would get another file's bytes.
      closing ??= Promise.allSettled(reading).then(() => closeDescriptor(descriptor));
      return closing;
    },
  };
}
