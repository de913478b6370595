import type { EntryKind, Link, StorageKind } from "@treeline/shared/api";
import type { TreelineError } from "@treeline/shared/error";
import type { SelectorOptions } from "@treeline/shared/glob";
import type { CanonicalPath, Name, RootedPath } from "@treeline/shared/path";
import type { EntryBatch } from "./entry-batch.ts";

/**
 * A tree of entries: one backend, or a wrapper around others.
 *
 * Symlinks on the way to a folder or file are followed while they stay inside the root. Every failure is a
 * `TreelineError`, but for an aborted call, which rejects with its signal's reason. Nothing connects before the first call.
 */
export interface Storage {
  readonly mounts: readonly Mount[];
  readonly readOnly: boolean;

  /** The folder's entries as they arrive, in any order. Fails with `not_found` or `not_a_directory`. */
  list(folder: RootedPath, signal?: AbortSignal): AsyncIterable<EntryBatch>;

  /**
   * Looks at each name as `lstat` does, never from a cache; null where there is none. A missing folder gives either
   * `not_found` or only nulls.
   */
  stat(folder: RootedPath, names: readonly Name[], signal?: AbortSignal): Promise<(Stat | null)[]>;

  /** Opens a regular file. Anything else fails with `not_a_file`, without having been opened for reading. */
  open(path: RootedPath, signal?: AbortSignal): Promise<OpenFile>;

  /**
   * Renames within one mount. Never replaces: fails with `exists` if `to` is taken. After `unavailable` or `timeout`
   * the outcome is unknown, and the caller has to look: a backend never sends a rename twice.
   */
  rename(from: RootedPath, to: RootedPath, options: RenameOptions): Promise<RenameOutcome>;

  close(): Promise<void>;

  /** The folder's path with no symlink in it. Missing where there are no symlinks. */
  realPath?(folder: RootedPath, signal?: AbortSignal): Promise<RootedPath>;

  /** A cheap token that stays the same only while the folder's names do, or null if that cannot be told now. */
  stamp?(folder: RootedPath): Promise<string | null>;

  /** Makes earlier renames in these folders survive a power cut. Missing where a reply already promises that. */
  sync?(folders: readonly RootedPath[]): Promise<void>;

  /** A faster way than listing folder by folder. Call it through `walk`, which has the fallback. */
  walk?(folder: RootedPath, request: WalkRequest, signal?: AbortSignal): AsyncIterable<WalkBatch>;
}

declare const addressBrand: unique symbol;

/** Where an entry is, whatever is mounted today. Records are kept by address. It is never shown or sent. */
export type Address = CanonicalPath & { readonly [addressBrand]: true };

/** A location, and where it appears in a storage. A backend has one, at the root. */
export interface Mount {
  readonly path: RootedPath;
  readonly address: Address;
  readonly kind: StorageKind;
  readonly capabilities: Capabilities;
  readonly readOnly?: boolean;
}

/** What a backend promises. The conformance suite holds it to each. */
export interface Capabilities {
  /** The jail holds while another process swaps folders for symlinks. */
  readonly raceFreeJail: boolean;
  /** A rename cannot replace what another program makes at the same instant. */
  readonly atomicNoReplace: boolean;
  /** False where a rename is a copy and a removal, which keeps a `CopyLedger`. */
  readonly atomicRename: boolean;
  /** An entry keeps its `identity` through renames and edits. */
  readonly lastingIdentity: boolean;
  /** Names need not be valid UTF-8. */
  readonly byteNames: boolean;
  readonly maxNameBytes: number;
  /** For a path counted from the mount's root. */
  readonly maxPathBytes: number;
  /** How many calls are worth having in flight. */
  readonly concurrency: number;
}

export interface Stat {
  readonly kind: EntryKind;
  /** Null for anything but a file. */
  readonly size: number | null;
  /** Milliseconds since 1970. */
  readonly mtime: number | null;
  /**
   * Differs once another entry has taken this one's place, as far as the backend can tell; null if it cannot. Neither
   * an atomic rename of the entry nor a change to a folder's children alters it.
   */
  readonly identity: string | null;
  /** Set on every symlink. */
  readonly link?: Link;
  /** On a folder: the file that has the same path, as S3 allows. */
  readonly twin?: Stat;
}

export interface OpenFile {
  readonly size: number;
  readonly mtime: number | null;
  /** A quoted HTTP entity tag. */
  readonly etag: string;
  /** The bytes from `start` up to but not including `end`. Throws rather than end short. */
  read(start: number, end: number): AsyncIterable<Uint8Array>;
  /** Always called, also in the middle of a read. */
  close(): Promise<void>;
}

export interface RenameOptions {
  /** What the source was when it was planned. If it is no longer that, the rename fails with `stale`. */
  readonly expected: Pick<Stat, "kind" | "identity">;
  readonly ledger: CopyLedger;
  /** Gives up a copy that is not yet complete and removes what it made. An atomic rename takes no notice. */
  readonly signal?: AbortSignal;
}

export interface RenameOutcome {
  /** Keys that stayed under the old name, because they were added or changed meanwhile or could not be removed. */
  readonly leftBehind: readonly string[];
}

/**
 * The durable record of a rename that is really a copy. Calling `rename` again with a ledger that holds a record
 * resumes it. A backend leaves a record in place only if it succeeds, or fails with `unavailable` or `timeout`.
 */
export interface CopyLedger {
  read(): Promise<CopyRecord | null>;
  /** Records the sources, before the first is copied. */
  begin(sources: readonly CopySource[]): Promise<void>;
  /** Records that every copy is verified, before the first source is removed. There is no way back from here. */
  commit(): Promise<void>;
  /** Forgets the record, once every copy has been removed again. */
  discard(): Promise<void>;
  /** Says how many of a folder's sources are copied so far. */
  report(done: number, total: number): void;
}

export interface CopyRecord {
  readonly sources: readonly CopySource[];
  readonly committed: boolean;
}

export interface CopySource {
  /** What follows the renamed entry's own key. Empty for a file. */
  readonly key: string;
  readonly size: number;
  readonly identity: string;
}

export interface WalkRequest {
  readonly selector: SelectorOptions;
  /** The folders between the one that the selector counts from and the one being walked, such as a mount's name. */
  readonly via: readonly Name[];
  /** Whether matches need their size and time. */
  readonly stat: boolean;
}

/** Part of a walk's results, in any order. A walk never descends through a symlink. */
export interface WalkBatch {
  readonly matches: readonly Match[];
  /** How many more entries were looked at. */
  readonly scanned: number;
  /** Folders that could not be read. If the walked folder itself cannot be, the walk throws. */
  readonly skipped: readonly { path: RootedPath; error: TreelineError }[];
}

export interface Match {
  readonly path: RootedPath;
  readonly kind: EntryKind;
  readonly size?: number | null;
  readonly mtime?: number | null;
}
