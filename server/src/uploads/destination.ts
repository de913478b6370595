import type { UploadWhenTaken } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import {
  byteLength,
  isPrivatePath,
  isUnicode,
  lineageOf,
  type Name,
  nameOf,
  nameProblem,
  namesOf,
  PRIVATE_NAME_PROBLEM,
  parentOf,
  ROOT,
  type RootedPath,
  rebase,
} from "@treeline/shared/path";
import { mountOf } from "../storage/address.ts";
import { failure } from "../storage/failure.ts";
import { statPath } from "../storage/stat-path.ts";
import type { Mount, Storage } from "../storage/storage.ts";

interface Destination {
  /** The deepest folder on the way that exists. */
  readonly folder: RootedPath;
  /** The folders to be made in it, then the file. */
  readonly names: Name[];
}

/** Refuses what could not be stored, before any content is sent. The job that names the file checks again. */
export async function checkDestination(
  view: Storage,
  path: RootedPath,
  { size, whenTaken }: { size: number; whenTaken: UploadWhenTaken },
): Promise<Destination> {
  const mount = mountOf(view, path);
  if (view.readOnly || mount?.readOnly) throw failure("read_only", "upload", path);
  if (!mount || mount.path === path)
    throw refusal("forbidden", "Upload into one of the locations, under a name.", path);
  const problem = pathProblemOn(mount, path);
  if (problem) throw refusal("invalid_input", problem, path);

  const folder = await nearestFolder(view, mount, parentOf(path));
  const taken = whenTaken !== "number" && folder === parentOf(path) ? await statPath(view, path) : null;
  if (taken && whenTaken === "stop") throw refusal("exists", `"${nameOf(path)}" already exists here.`, path);
  if (taken?.kind === "directory") {
    throw refusal("not_a_file", `"${nameOf(path)}" is a folder, which a file cannot replace.`, path);
  }
  const space = await view.space(folder);
  if (space && space.free < size) {
    throw refusal("no_space", `"${nameOf(path)}" needs ${size} bytes, and the storage has ${space.free} free.`, path);
  }
  return { folder, names: namesOf(rebase(path, folder, ROOT)) };
}

function pathProblemOn({ path: top, capabilities }: Mount, path: RootedPath): string | undefined {
  const inner = rebase(path, top, ROOT);
  if (isPrivatePath(inner)) return PRIVATE_NAME_PROBLEM;
  if (!capabilities.byteNames && !isUnicode(inner)) return "This storage holds only names that are valid UTF-8.";
  if (byteLength(inner) > capabilities.maxPathBytes) return "The path is longer than this storage allows.";
  return namesOf(inner)
    .map((name) => nameProblem(name, capabilities.maxNameBytes))
    .find(Boolean);
}

async function nearestFolder(view: Storage, mount: Mount, wanted: RootedPath): Promise<RootedPath> {
  for (const folder of lineageOf(wanted)) {
    if (folder === mount.path) break;
    const found = await statPath(view, folder);
    if (!found) continue;
    if (found.link?.state === "outside") throw failure("outside_root", "upload", folder);
    if ((found.link?.kind ?? found.kind) !== "directory") throw failure("not_a_directory", "upload", folder);
    return folder;
  }
  return mount.path;
}

function refusal(code: TreelineError["code"], message: string, path: RootedPath): TreelineError {
  return new TreelineError(code, message, { operation: "upload", path });
}
