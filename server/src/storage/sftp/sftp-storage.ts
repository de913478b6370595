import { TreelineError } from "@treeline/shared/error";
import { byteLength, lineageOf, type Name, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import pLimit from "p-limit";
import { addressOfRoot } from "../address.ts";
import type { EntryBatch } from "../entry-batch.ts";
import type {
  Mount,
  OpenFile,
  RenameOptions,
  RenameOutcome,
  Stat,
  Storage,
  WalkBatch,
  WalkRequest,
} from "../storage.ts";
import { walkByListing } from "../walk.ts";
import { abortable, abortableStream } from "./abortable.ts";
import { connect } from "./connect.ts";
import { Jail } from "./jail.ts";
import { listFolder } from "./list.ts";
import { openFile } from "./open-file.ts";
import { Renamer } from "./rename.ts";
import type { SshHost } from "./ssh-host.ts";
import { statNames } from "./stat.ts";

const CONCURRENCY = 256;
/** A server on macOS has 256 descriptors. */
const FOLDERS_OPENING = 128;
/** How many of a folder's nearest ancestors a walk checks again. All of them would be cubic work in a deep tree. */
const WALK_CHECKS = 16;
const MAX_SERVER_PATH_BYTES = 4095;

/** A folder on an SFTP server, over one connection that is made on first use and again after it is lost. */
export class SftpStorage implements Storage {
  readonly mounts: readonly Mount[];
  readonly readOnly = false;
  readonly #host: SshHost;
  readonly #root: RootedPath;
  readonly #closed = new AbortController();
  readonly #renamer = new Renamer();
  readonly #limit = pLimit(FOLDERS_OPENING);
  #jail: Jail | undefined;
  #connecting: Promise<Jail> | undefined;

  constructor(host: SshHost, root: RootedPath) {
    this.#host = host;
    this.#root = root;
    const capabilities = {
      raceFreeJail: false,
      atomicNoReplace: false,
      atomicRename: true,
      lastingIdentity: false,
      byteNames: true,
      maxNameBytes: 255,
      maxPathBytes: MAX_SERVER_PATH_BYTES - (root === ROOT ? 0 : byteLength(root)),
      concurrency: CONCURRENCY,
    };
    this.mounts = [{ path: ROOT, address: addressOfRoot(volumeOf(host), root), kind: "sftp", capabilities }];
  }

  list(folder: RootedPath, signal?: AbortSignal): AsyncIterable<EntryBatch> {
    return this.#list(folder, ROOT, signal);
  }

  async stat(folder: RootedPath, names: readonly Name[], signal?: AbortSignal): Promise<(Stat | null)[]> {
    return abortable(statNames(await this.#connect(signal), folder, names, signal), signal);
  }

  async open(path: RootedPath, signal?: AbortSignal): Promise<OpenFile> {
    const opening = openFile(await this.#connect(signal), path);
    return abortable(opening, signal).catch((error) => {
      opening.then((file) => file.close()).catch(() => {});
      throw error;
    });
  }

  async rename(from: RootedPath, to: RootedPath, { expected }: RenameOptions): Promise<RenameOutcome> {
    await this.#renamer.rename(await this.#connect(), from, to, expected);
    return { leftBehind: [] };
  }

  async realPath(folder: RootedPath, signal?: AbortSignal): Promise<RootedPath> {
    return abortable((await this.#connect(signal)).resolveFolder(folder, "open"), signal);
  }

  async *walk(start: RootedPath, request: WalkRequest, signal?: AbortSignal): AsyncGenerator<WalkBatch> {
    const realStart = await this.realPath(start, signal);
    const list = (folder: RootedPath, stop?: AbortSignal) => {
      const real = rebase(folder, start, realStart);
      return this.#list(real, lineageOf(real)[WALK_CHECKS] ?? ROOT, stop);
    };
    yield* walkByListing({ mounts: this.mounts, list, stat: this.stat.bind(this) }, start, request, signal);
  }

  async close(): Promise<void> {
    this.#closed.abort(new TreelineError("unavailable", "The SFTP location has been closed."));
  }

  async *#list(folder: RootedPath, trusted: RootedPath, signal?: AbortSignal): AsyncGenerator<EntryBatch> {
    const jail = await this.#connect(signal);
    yield* abortableStream(listFolder(jail, folder, { limit: this.#limit, trusted, signal }), signal);
  }

  async #connect(signal?: AbortSignal): Promise<Jail> {
    signal?.throwIfAborted();
    if (this.#jail && !this.#jail.session.ended) return this.#jail;
    this.#connecting ??= this.#reconnect().finally(() => {
      this.#connecting = undefined;
    });
    return abortable(this.#connecting, signal);
  }

  async #reconnect(): Promise<Jail> {
    const session = await connect(this.#host, this.#closed.signal);
    try {
      this.#jail = await Jail.open(session, this.#root);
      return this.#jail;
    } catch (error) {
      session.end();
      throw error;
    }
  }
}

/** Behind two jump hosts, the same name can be two machines. */
function volumeOf({ user, hostname, port, jump }: SshHost): string {
  return `sftp://${user}@${hostname}:${port}${jump ? ` via ${volumeOf(jump)}` : ""}`;
}
