import { createHash, type Hash } from "node:crypto";
import { TreelineError } from "@treeline/shared/error";
import { mountOf } from "../../../storage/address.ts";
import { isTransient, isUnsupported, titleOf } from "../../../storage/failure.ts";
import type { Content, Stat } from "../../../storage/storage.ts";
import type { Spot } from "../reach.ts";
import { removeTree } from "./remove-tree.ts";

const ATTEMPTS = 3;

export interface CopyOptions {
  /** Reads each copy back and compares it with what was sent. */
  readonly verify: boolean;
  readonly signal: AbortSignal | undefined;
}

type OnBytes = (count: number) => void;

/** The target lies in a draft, so whatever a lost connection leaves there is ours to remove. */
export async function copyFile(from: Spot, to: Spot, source: Stat, options: CopyOptions, onBytes: OnBytes) {
  for (let attempt = 1; ; attempt++) {
    try {
      if (!options.verify && (await copyOnStorage(from, to, options))) return onBytes(source.size ?? 0);
      return await copyThrough(from, to, source, options, onBytes);
    } catch (error) {
      if (!isTransient(error) || attempt === ATTEMPTS) throw error;
      await removeTree(to);
    }
  }
}

/** False where the storage cannot make the copy by itself. */
async function copyOnStorage(from: Spot, to: Spot, { signal }: CopyOptions): Promise<boolean> {
  const mount = mountOf(from.storage, from.path);
  if (from.storage !== to.storage || mount !== mountOf(to.storage, to.path) || !mount?.capabilities.copyFile)
    return false;
  try {
    await from.storage.copyFile(from.path, to.path, signal);
    return true;
  } catch (error) {
    if (isUnsupported(error)) return false;
    throw error;
  }
}

async function copyThrough(from: Spot, to: Spot, { mode, mtime }: Stat, options: CopyOptions, onBytes: OnBytes) {
  const { verify, signal } = options;
  const sent = verify ? createHash("sha256") : undefined;
  const file = await from.storage.open(from.path, signal);
  async function* content(): Content {
    if (file.size === 0) return;
    for await (const chunk of file.read(0, file.size)) {
      sent?.update(chunk);
      onBytes(chunk.length);
      yield chunk;
    }
  }
  try {
    await to.storage.write(to.path, content(), { size: file.size, mode, mtime: mtime ?? undefined, signal });
  } finally {
    await file.close();
  }
  if (sent && !sent.digest().equals((await hashOf(to, signal)).digest())) {
    throw new TreelineError("conflict", `The copy of ${titleOf(from.path)} differs from the original, which was kept.`);
  }
}

async function hashOf({ storage, path }: Spot, signal: AbortSignal | undefined): Promise<Hash> {
  const hash = createHash("sha256");
  const file = await storage.open(path, signal);
  try {
    for await (const chunk of file.size === 0 ? [] : file.read(0, file.size)) {
      signal?.throwIfAborted();
      hash.update(chunk);
    }
    return hash;
  } finally {
    await file.close();
  }
}
