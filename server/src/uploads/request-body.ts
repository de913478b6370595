import type { Readable } from "node:stream";
import { UPLOAD_LIMITS } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type { Content } from "../storage/storage.ts";

/**
 * The bytes of a request from `skip` on. It just ends if the connection breaks or falls silent, since what has arrived
 * is kept. If the reader gives up, the rest is dropped, so that the client still gets to read why.
 */
export async function* contentOf(body: Readable, { skip, limit }: { skip: number; limit: number }): Content {
  const chunks: AsyncIterator<Buffer> = body.iterator({ destroyOnReturn: false });
  try {
    for (let read = 0; ; ) {
      const silence = setTimeout(() => body.destroy(), UPLOAD_LIMITS.silenceMs);
      const next = await chunks.next().catch(() => undefined);
      clearTimeout(silence);
      if (!next || next.done) return;
      const start = Math.max(0, skip - read);
      read += next.value.length;
      if (read > limit) throw tooLong();
      if (start < next.value.length) yield next.value.subarray(start);
    }
  } finally {
    await chunks.return?.();
    body.resume();
  }
}

export function tooLong(): TreelineError {
  return new TreelineError("too_large", "The content is longer than the Upload-Length that was announced.");
}
