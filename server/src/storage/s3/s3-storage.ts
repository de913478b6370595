import { byteLength, type Name, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { addressOfRoot } from "../address.ts";
import { withClaim } from "../claims.ts";
import type { Mount, RenameOptions, Storage, WalkRequest } from "../storage.ts";
import { Bucket } from "./bucket.ts";
import { MAX_KEY_BYTES } from "./keys.ts";
import { listFolder } from "./list.ts";
import { openFile } from "./open-object.ts";
import { renameByCopy } from "./rename/rename.ts";
import { type S3Settings, volumeOf } from "./settings.ts";
import { statNames } from "./stat.ts";
import { walkBucket } from "./walk.ts";

/** How many requests the renames that are under way keep in flight between them. */
const RENAME_REQUESTS = 32;

/** The keys below one prefix of a bucket, as a tree. */
export class S3Storage implements Storage {
  readonly mounts: readonly [Mount];
  readonly readOnly = false;
  readonly #bucket: Bucket;
  #renames = 0;

  constructor(settings: S3Settings) {
    this.#bucket = new Bucket(settings);
    const keyBytes = MAX_KEY_BYTES - byteLength(this.#bucket.prefixOf(ROOT));
    const capabilities = {
      raceFreeJail: true,
      atomicNoReplace: false,
      atomicRename: false,
      lastingIdentity: false,
      byteNames: false,
      maxNameBytes: keyBytes,
      // A path's leading slash is no part of the key.
      maxPathBytes: keyBytes + 1,
      concurrency: 16,
    };
    this.mounts = [{ path: ROOT, address: addressOfRoot(volumeOf(settings), settings.root), kind: "s3", capabilities }];
  }

  list(folder: RootedPath, signal?: AbortSignal) {
    return listFolder(this.#bucket, { operation: "list", path: folder, signal });
  }

  stat(folder: RootedPath, names: readonly Name[], signal?: AbortSignal) {
    return statNames(this.#bucket, { operation: "stat", path: folder, signal }, names);
  }

  open(path: RootedPath, signal?: AbortSignal) {
    return openFile(this.#bucket, { operation: "open", path, signal });
  }

  walk(folder: RootedPath, request: WalkRequest, signal?: AbortSignal) {
    return walkBucket(this.#bucket, { operation: "walk", path: folder, signal }, request);
  }

  rename(from: RootedPath, to: RootedPath, options: RenameOptions) {
    const addresses = [from, to].map((path) => rebase(path, ROOT, this.mounts[0].address));
    return withClaim(addresses, async () => {
      this.#renames++;
      try {
        const isFolder = options.expected.kind === "directory";
        const width = () => Math.ceil(RENAME_REQUESTS / this.#renames);
        const call = { operation: "rename", path: from };
        return await renameByCopy({ bucket: this.#bucket, call, from, to, isFolder, width }, options);
      } finally {
        this.#renames--;
      }
    });
  }

  async close(): Promise<void> {
    this.#bucket.close();
  }
}
