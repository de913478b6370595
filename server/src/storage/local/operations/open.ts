import { fstatSync } from "node:fs";
import { nameOf, parentOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { failure } from "../../failure.ts";
import type { Resolver } from "../jail/resolver.ts";

/** The receiver owns the descriptor. */
export interface OpenedFile {
  readonly descriptor: number;
  readonly size: number;
  readonly mtime: number;
  readonly etag: string;
}

export function open(resolver: Resolver, path: RootedPath): OpenedFile {
  const found = path === ROOT ? undefined : resolver.follow(resolver.folder(parentOf(path)), nameOf(path));
  const descriptor = found?.leaf && found.folder.openFile(found.leaf.name);
  if (descriptor === undefined) throw failure("not_a_file", "open", path);
  const { ino, size, mtimeMs, ctimeNs } = fstatSync(descriptor, { bigint: true });
  // Unlike the modification time, no program can set the change time back.
  const etag = `"${[ino, size, ctimeNs].map((part) => part.toString(36)).join("-")}"`;
  return { descriptor, size: Number(size), mtime: Number(mtimeMs), etag };
}
