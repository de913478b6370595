import { renameSync } from "node:fs";
import { TreelineError } from "@treeline/shared/error";
import { childOf, isWithin, type Name, nameOf, parentOf, type RootedPath } from "@treeline/shared/path";
import { failure } from "../../failure.ts";
import type { RenameOptions } from "../../storage.ts";
import { type Folder, identityOf, isSameEntry } from "../jail/jail.ts";
import type { Resolver } from "../jail/resolver.ts";
import { systemCodeOf, systemError } from "../jail/system-error.ts";
import { explain } from "./outcome.ts";

export type RenameInput = Pick<RenameOptions, "expected"> & { readonly to: RootedPath };

/** Failures that are about the new name and not the old one. */
const TARGET_FAILURES = ["EEXIST", "ENOTEMPTY", "EINVAL", "EILSEQ"];

/** The checks here hold against our own renames only because no two threads rename at once. */
export function rename(resolver: Resolver, from: RootedPath, { to, expected }: RenameInput): void {
  const [name, newName] = [nameOf(from), nameOf(to)];
  const refusal = { operation: "rename", path: from };
  const source = resolver.folder(parentOf(from));
  const found = resolver.stat(source.folder, name);
  if (!found) throw failure("not_found", "rename", from);
  if (found.kind !== expected.kind || (expected.identity !== null && expected.identity !== identityOf(found))) {
    throw failure("stale", "rename", from);
  }
  if (resolver.root.pinned.some((pinned) => isSameEntry(pinned, found))) {
    throw new TreelineError("forbidden", `"${name}" cannot be renamed: Treeline keeps its state inside it.`, refusal);
  }

  const target = targetFolder(resolver, parentOf(to));
  if (isWithin(target.path, childOf(source.path, name))) {
    throw new TreelineError("invalid_input", `"${name}" cannot be moved into itself.`, refusal);
  }
  try {
    if (!source.folder.renameExclusively(name, target.folder, newName)) {
      checkThenRename(source.folder, name, target.folder, newName);
    }
  } catch (error) {
    const code = systemCodeOf(error) ?? "";
    if (code === "ENAMETOOLONG") {
      throw new TreelineError("invalid_input", `The name "${newName}" is too long for this file system.`, refusal);
    }
    throw explain(error, "rename", TARGET_FAILURES.includes(code) ? to : from);
  }
}

function targetFolder(resolver: Resolver, path: RootedPath) {
  try {
    return resolver.folder(path);
  } catch (error) {
    throw explain(error, "rename", path);
  }
}

/** A placeholder or a hard link would close the window between the two calls, but a crash would leave it behind. */
function checkThenRename(folder: Folder, name: Name, into: Folder, newName: Name): void {
  if (into.stat(newName)) throw systemError("EEXIST");
  renameSync(folder.hostPath(name), into.hostPath(newName));
}
