import { crc32 } from "node:zlib";
import type { Content } from "../storage/storage.ts";
import { Spool } from "./spool.ts";
import { centralHeader, descriptor, endRecords, localHeader, type ZipEntry } from "./zip-records.ts";

export interface ZipItem extends Omit<ZipEntry, "isStreamed"> {
  /** Exactly `size` bytes. A stream is read to its end before the next item is asked for, and may lend its chunks. */
  readonly content: Uint8Array | Content;
}

/** Headers and small files are gathered into chunks of about this size. */
const CHUNK_BYTES = 64 * 1024;

/**
 * The bytes of a zip that holds the items, each chunk lent until the next is asked for. If the items fail, it fails
 * too, before the records that would complete it.
 */
export async function* zip(items: AsyncIterable<ZipItem>): AsyncGenerator<Uint8Array, void> {
  const directory = new Spool();
  const gathered: Uint8Array[] = [];
  let [count, offset, sent] = [0, 0, 0];

  /** Says whether a chunk is ready. */
  function put(bytes: Uint8Array): boolean {
    gathered.push(bytes);
    offset += bytes.length;
    return offset - sent >= CHUNK_BYTES;
  }

  function take(): Uint8Array {
    sent = offset;
    const pieces = gathered.splice(0);
    return pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces);
  }

  try {
    for await (const { content, ...facts } of items) {
      const start = offset;
      const isWhole = content instanceof Uint8Array;
      const entry = { ...facts, isStreamed: !isWhole };
      let crc = isWhole ? crc32(content) : 0;
      put(localHeader(entry, crc));
      for await (const chunk of isWhole ? [] : content) {
        // For no bytes at all, zlib starts the checksum again.
        if (chunk.length > 0) crc = crc32(chunk, crc);
        put(chunk);
        yield take();
      }
      if (put(isWhole ? content : descriptor(entry, crc))) yield take();
      await directory.add(centralHeader(entry, crc, start));
      count++;
    }
    const directoryStart = offset;
    for await (const chunk of directory.read()) if (put(chunk)) yield take();
    put(endRecords(count, directoryStart, offset));
    yield take();
  } finally {
    await directory.close();
  }
}

/**
 * What to send after a zip that broke off. Programs look for the end record within the last 64 KiB, and might otherwise
 * find that of a zip which was among the files.
 */
export const BROKEN_OFF = new Uint8Array(128 * 1024);
