import { TreelineError } from "@treeline/shared/error";
import { compileSelector, selectorBelow } from "@treeline/shared/glob";
import { childOf, type Name, namesOf, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { type EntryBatch, packEntries } from "./entry-batch.ts";
import { failure } from "./failure.ts";
import { interleave } from "./interleave.ts";
import type {
  Mount,
  OpenFile,
  RenameOptions,
  RenameOutcome,
  Stat,
  Storage,
  WalkBatch,
  WalkRequest,
} from "./storage.ts";
import { walk } from "./walk.ts";

const MOUNT_STAT: Stat = { kind: "directory", size: null, mtime: null, identity: null };

/** Where a path leads: a location, where that is mounted, and the path within it. */
interface Route {
  readonly storage: Storage;
  readonly name: Name;
  readonly mountPath: RootedPath;
  readonly path: RootedPath;
}

/** Makes each location a top-level folder. The root is answered without asking any of them. */
export function mountTogether(locations: ReadonlyMap<Name, Storage>): Storage {
  return new MountedStorage(locations);
}

class MountedStorage implements Storage {
  readonly mounts: readonly Mount[];
  readonly readOnly: boolean;
  readonly #locations: ReadonlyMap<Name, Storage>;

  constructor(locations: ReadonlyMap<Name, Storage>) {
    this.#locations = locations;
    this.readOnly = [...locations.values()].every((storage) => storage.readOnly);
    this.mounts = [...locations].flatMap(([name, storage]) =>
      storage.mounts.map((mount) => ({ ...mount, path: rebase(mount.path, ROOT, childOf(ROOT, name)) })),
    );
  }

  async *list(folder: RootedPath, signal?: AbortSignal): AsyncGenerator<EntryBatch> {
    signal?.throwIfAborted();
    if (folder === ROOT) {
      yield packEntries([...this.#locations.keys()].map((name) => ({ name, ...MOUNT_STAT })));
    } else {
      const { storage, path } = this.#route(folder, "list");
      yield* storage.list(path, signal);
    }
  }

  async stat(folder: RootedPath, names: readonly Name[], signal?: AbortSignal): Promise<(Stat | null)[]> {
    signal?.throwIfAborted();
    if (folder === ROOT) return names.map((name) => (this.#locations.has(name) ? MOUNT_STAT : null));
    const { storage, path, mountPath } = this.#route(folder, "stat");
    return (await storage.stat(path, names, signal)).map((stat) =>
      stat?.link?.target
        ? { ...stat, link: { ...stat.link, target: rebase(stat.link.target, ROOT, mountPath) } }
        : stat,
    );
  }

  async open(path: RootedPath, signal?: AbortSignal): Promise<OpenFile> {
    const route = path === ROOT ? undefined : this.#route(path, "open");
    if (!route || route.path === ROOT) throw failure("not_a_file", "open", path);
    return route.storage.open(route.path, signal);
  }

  async rename(from: RootedPath, to: RootedPath, options: RenameOptions): Promise<RenameOutcome> {
    const refusal = (message: string) =>
      new TreelineError("invalid_input", message, { operation: "rename", path: from });
    if (from === ROOT) throw refusal("The root folder cannot be renamed.");
    const source = this.#route(from, "rename");
    if (source.path === ROOT) throw refusal(`"${source.name}" is a mounted location, and cannot be renamed here.`);
    const [targetName, ...below] = namesOf(to);
    if (targetName !== source.name || below.length === 0) throw refusal("A rename cannot leave its location.");
    return source.storage.rename(source.path, rebase(to, source.mountPath, ROOT), options);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#locations.values()].map((storage) => storage.close()));
  }

  async realPath(folder: RootedPath, signal?: AbortSignal): Promise<RootedPath> {
    if (folder === ROOT) return ROOT;
    const { storage, path, mountPath } = this.#route(folder, "realPath");
    // A mount is its own real path, also while its server is down.
    if (path === ROOT || !storage.realPath) return folder;
    return rebase(await storage.realPath(path, signal), ROOT, mountPath);
  }

  async stamp(folder: RootedPath): Promise<string | null> {
    if (folder === ROOT) return "mounts";
    const { storage, path } = this.#route(folder, "stamp");
    return storage.stamp?.(path) ?? null;
  }

  async sync(folders: readonly RootedPath[]): Promise<void> {
    const routes = folders.filter((folder) => folder !== ROOT).map((folder) => this.#route(folder, "sync"));
    const touched = new Set(routes.map(({ storage }) => storage));
    const pathsIn = (storage: Storage) => routes.filter((route) => route.storage === storage).map(({ path }) => path);
    await Promise.all([...touched].map((storage) => storage.sync?.(pathsIn(storage))));
  }

  async *walk(folder: RootedPath, request: WalkRequest, signal?: AbortSignal): AsyncGenerator<WalkBatch> {
    signal?.throwIfAborted();
    if (folder !== ROOT) return yield* walkMounted(this.#route(folder, "walk"), request, signal);
    const selector = selectorBelow(compileSelector(request.selector), request.via);
    if (!selector) return;
    const names = [...this.#locations.keys()];
    const matches = names
      .filter((name) => selector.accepts(name, "directory"))
      .map((name) => ({ path: childOf(ROOT, name), kind: MOUNT_STAT.kind }))
      .map((match) => (request.stat ? { ...match, size: null, mtime: null } : match));
    yield { matches, scanned: names.length, skipped: [] };
    const routes = names.filter((name) => selector.enter(name)).map((name) => this.#route(childOf(ROOT, name), "walk"));
    yield* interleave((stop) => routes.map((route) => walkOrSkip(route, request, stop)), signal);
  }

  #route(path: RootedPath, operation: string): Route {
    const [name] = namesOf(path);
    const storage = name && this.#locations.get(name);
    if (!storage) throw failure("not_found", operation, path);
    const mountPath = childOf(ROOT, name);
    return { storage, name, mountPath, path: rebase(path, mountPath, ROOT) };
  }
}

async function* walkMounted(route: Route, request: WalkRequest, signal?: AbortSignal): AsyncGenerator<WalkBatch> {
  const mounted = <T extends { path: RootedPath }>(item: T) => ({
    ...item,
    path: rebase(item.path, ROOT, route.mountPath),
  });
  for await (const { matches, scanned, skipped } of walk(route.storage, route.path, request, signal)) {
    yield { matches: matches.map(mounted), scanned, skipped: skipped.map(mounted) };
  }
}

/** On a walk from the root, a location that fails is one more folder that could not be read. */
async function* walkOrSkip(route: Route, request: WalkRequest, signal: AbortSignal): AsyncGenerator<WalkBatch> {
  try {
    yield* walkMounted(route, { ...request, via: [...request.via, route.name] }, signal);
  } catch (error) {
    if (signal.aborted || !(error instanceof TreelineError)) throw error;
    yield { matches: [], scanned: 0, skipped: [{ path: route.mountPath, error }] };
  }
}
