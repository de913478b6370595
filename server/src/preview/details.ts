import type { Details } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { parentOf, type RootedPath } from "@treeline/shared/path";
import { toEntry } from "../listing/entry.ts";
import { failure } from "../storage/failure.ts";
import { statPath } from "../storage/stat-path.ts";
import type { Stat, Storage } from "../storage/storage.ts";

export async function detailsOf(view: Storage, path: RootedPath, signal: AbortSignal): Promise<Details> {
  const stat = await statPath(view, path, signal);
  if (!stat) throw failure("not_found", "stat", path);
  const [target, space] = await Promise.all([
    stat.link?.target && targetAt(view, stat.link.target, signal),
    spaceAt(view, stat.kind === "directory" ? path : parentOf(path)),
  ]);
  return { entry: toEntry(path, stat), mode: modeOf(stat), target, space };
}

async function targetAt(view: Storage, path: RootedPath, signal: AbortSignal): Promise<Details["target"]> {
  const stat = await statPath(view, path, signal);
  return stat ? { ...toEntry(path, stat), mode: modeOf(stat) } : undefined;
}

/** A folder that cannot be entered still has its other details. */
function spaceAt(view: Storage, folder: RootedPath): Promise<Details["space"]> {
  return view.space(folder).catch((error: unknown) => {
    if (error instanceof TreelineError) return null;
    throw error;
  });
}

function modeOf({ kind, mode }: Stat): number | null {
  return kind === "symlink" ? null : (mode ?? null);
}
