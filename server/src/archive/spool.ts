import { randomUUID } from "node:crypto";
import { type FileHandle, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEMORY_BYTES = 1024 * 1024;

/** Keeps bytes for later: a few in memory, and the rest in a temporary file that has no name. */
export class Spool {
  readonly #recent = Buffer.allocUnsafe(MEMORY_BYTES);
  #filled = 0;
  #file: FileHandle | undefined;

  /** Takes at most 1 MiB at a time. */
  async add(bytes: Uint8Array): Promise<void> {
    if (this.#filled + bytes.length > MEMORY_BYTES) {
      this.#file ??= await openNameless();
      await this.#file.appendFile(this.#recent.subarray(0, this.#filled));
      this.#filled = 0;
    }
    this.#recent.set(bytes, this.#filled);
    this.#filled += bytes.length;
  }

  async *read(): AsyncGenerator<Uint8Array> {
    for (let position = 0; this.#file; ) {
      const { buffer, bytesRead } = await this.#file.read({ buffer: Buffer.allocUnsafe(MEMORY_BYTES), position });
      if (bytesRead === 0) break;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
    yield this.#recent.subarray(0, this.#filled);
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }
}

async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `treeline-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await rm(path);
  return file;
}
