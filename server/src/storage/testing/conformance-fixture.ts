import type { Tree } from "../../testing/tree.ts";
import type { Storage } from "../storage.ts";

/** An empty storage, and ways to reach what is behind it without going through it. Each test gets a new one. */
export interface StorageFixture {
  /** The suite closes it. */
  readonly storage: Storage;
  /** Adds to what is there. Links are asked for only if the storage has `realPath`, and may lead to `../`. */
  seed(tree: Tree): unknown;
  /** Everything below the root. Only a folder that holds nothing has a key of its own. */
  read(): Tree | Promise<Tree>;
  /** Removes a file, or a folder with all it holds. The path is relative, as in a tree. */
  remove(path: string): unknown;
  /** Text that no error message may hold, such as the root's path on its host, or a password. */
  readonly secrets: readonly string[];
  /** The root's absolute path as a symlink would spell it, where there are symlinks. */
  readonly hostRoot?: string;
  /** Names that the server can hold but the protocol cannot address, beside those that `byteNames` rules out. */
  readonly unaddressable?: readonly string[];
  /** Names that the server itself cannot hold, so that they cannot be seeded. */
  readonly unstorable?: readonly string[];
  close?(): unknown;
}
