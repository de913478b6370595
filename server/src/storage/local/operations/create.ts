// None of these system calls follows a link that has the new name: each fails with EEXIST.

import { mkdirSync, openSync, symlinkSync } from "node:fs";
import type { RootedPath } from "@treeline/shared/path";
import { checkLinkText } from "../../writing.ts";
import { toBuffer } from "../jail/host-path.ts";
import type { Resolver } from "../jail/resolver.ts";
import { explainNewName, slotOf } from "./entry.ts";
import { described, type OpenedFile } from "./open.ts";

export function createFile(resolver: Resolver, path: RootedPath, mode: number): OpenedFile {
  return create(resolver, path, "write", (hostPath) => described(openSync(hostPath, "wx", mode)));
}

export function makeFolder(resolver: Resolver, path: RootedPath): void {
  create(resolver, path, "makeFolder", (hostPath) => mkdirSync(hostPath));
}

export function makeLink(resolver: Resolver, path: RootedPath, text: string): void {
  checkLinkText(text, path);
  create(resolver, path, "makeLink", (hostPath) => symlinkSync(toBuffer(text), hostPath));
}

function create<T>(resolver: Resolver, path: RootedPath, operation: string, make: (hostPath: Buffer) => T): T {
  const { folder, name } = slotOf(resolver, path, operation);
  try {
    return make(folder.hostPath(name));
  } catch (error) {
    throw explainNewName(error, operation, path);
  }
}

interface RangeInput {
  readonly source: number;
  readonly target: number;
  readonly bytes: number;
}

/** Fills part of a new file from another. The descriptors stay the caller's. */
export function copyRange({ jail }: Resolver, _path: RootedPath, { source, target, bytes }: RangeInput): number {
  return jail.copyRange?.(source, target, bytes) ?? 0;
}
