import { hasCode } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import { byteLength, childOf, type Name, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { addressOfRoot } from "../address.ts";
import { withClaim } from "../claims.ts";
import { packEntries } from "../entry-batch.ts";
import { failure } from "../failure.ts";
import { type Call, callFailure } from "../http/call.ts";
import { remoteFile } from "../http/remote-file.ts";
import { withRetries } from "../http/retry.ts";
import type { Mount, RenameOptions, Stat, Storage } from "../storage.ts";
import type { DavServer } from "./dav-server.ts";
import { MAX_NAME_BYTES, move } from "./move.ts";
import { type DavStat, readChildren, statPath } from "./propfind.ts";
import { refusal } from "./refusal.ts";

/** More names than this are picked from the folder's listing. */
const CONCURRENT_REQUESTS = 16;

const CAPABILITIES = {
  // The server follows its own symlinks, and the protocol does not show them.
  raceFreeJail: false,
  atomicNoReplace: false,
  atomicRename: true,
  lastingIdentity: false,
  byteNames: true,
  maxNameBytes: MAX_NAME_BYTES,
  maxPathBytes: LIMITS.pathBytes,
  concurrency: CONCURRENT_REQUESTS,
};

/** One folder of a WebDAV server. */
export class WebdavStorage implements Storage {
  readonly mounts: readonly [Mount];
  readonly readOnly = false;
  readonly #server: DavServer;

  constructor(server: DavServer) {
    this.#server = server;
    const address = addressOfRoot(server.volume, server.root);
    this.mounts = [{ path: ROOT, address, kind: "webdav", capabilities: CAPABILITIES }];
  }

  async *list(folder: RootedPath, signal?: AbortSignal) {
    for await (const { entries, omitted } of readChildren(this.#server, { operation: "list", path: folder, signal })) {
      yield packEntries(entries, omitted);
    }
  }

  async stat(folder: RootedPath, names: readonly Name[], signal?: AbortSignal): Promise<(Stat | null)[]> {
    const call = { operation: "stat", path: folder, signal };
    const found =
      names.length > CONCURRENT_REQUESTS
        ? await this.#pickFromListing(call, names)
        : await Promise.all(names.map((name) => this.#statChild(call, name)));
    return found.map(
      (stat) => stat && { kind: stat.kind, size: stat.size, mtime: stat.mtime, identity: stat.identity },
    );
  }

  async open(path: RootedPath, signal?: AbortSignal) {
    const call = { operation: "open", path, signal };
    const stat = await statPath(this.#server, call, path);
    if (stat?.kind !== "file") throw failure(stat ? "not_a_file" : "not_found", "open", path);
    if (stat.size === null) throw callFailure(call, "unavailable", "The WebDAV server does not tell the file's size.");
    return remoteFile({ ...stat, size: stat.size }, call, (range, reading) =>
      withRetries(() => this.#download({ operation: "read", path, signal: reading }, range), reading),
    );
  }

  async rename(from: RootedPath, to: RootedPath, { expected }: RenameOptions) {
    // Apache looks at the target and then renames, so Overwrite alone would not keep two of our own requests apart.
    const addresses = [from, to].map((path) => rebase(path, ROOT, this.mounts[0].address));
    await withClaim(addresses, () => move(this.#server, from, to, expected));
    return { leftBehind: [] };
  }

  async close(): Promise<void> {
    this.#server.close();
  }

  async #statChild(call: Call, name: Name): Promise<DavStat | null> {
    try {
      return await statPath(this.#server, call, childOf(call.path, name));
    } catch (error) {
      // Apache answers 403 for a name that is too long to exist.
      if (byteLength(name) > MAX_NAME_BYTES && hasCode(error, "forbidden", "invalid_input")) return null;
      throw error;
    }
  }

  async #pickFromListing(call: Call, names: readonly Name[]): Promise<(DavStat | null)[]> {
    const wanted = new Set(names);
    const found = new Map<Name, DavStat>();
    for await (const { entries } of readChildren(this.#server, call)) {
      for (const entry of entries) if (wanted.has(entry.name)) found.set(entry.name, entry);
      if (found.size === wanted.size) break;
    }
    return names.map((name) => found.get(name) ?? null);
  }

  async #download(call: Call, range: string) {
    const target = this.#server.targetOf(call, call.path, false);
    const reply = await this.#server.send(call, { method: "GET", target, headers: { range } });
    if (reply.status !== 200 && reply.status !== 206) throw refusal(call, reply);
    const { etag, "content-range": contentRange, "content-length": length } = reply.headers;
    return { etag, contentRange, contentLength: length === undefined ? undefined : Number(length), body: reply.body };
  }
}
