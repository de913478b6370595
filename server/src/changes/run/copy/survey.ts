import { TreelineError } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import { isPrivateName, type RootedPath, toPath } from "@treeline/shared/path";
import { forEachConcurrently } from "../../../pacing.ts";
import { unpackEntries } from "../../../storage/entry-batch.ts";
import { failure, titleOf } from "../../../storage/failure.ts";
import { statPath } from "../../../storage/stat-path.ts";
import type { Expected, Stat } from "../../../storage/storage.ts";
import { isAsExpected } from "../../../storage/writing.ts";
import type { Spot } from "../reach.ts";

export const FOLDERS_AT_ONCE = 8;

/** An entry of a tree, as it was before it was copied. It is stored in the ledger. */
export interface Source extends Omit<Stat, "twin"> {
  /** What follows the top's path. Empty for the top itself. */
  readonly key: string;
  isLeftOut?: true;
}

export function pathAt({ path }: Spot, key: string): RootedPath {
  return toPath(path + key);
}

/** The entry and all below it, parents before their children. No link is followed. */
export async function survey(
  top: Spot,
  expected: Expected,
  { withPrivate, signal }: { withPrivate: boolean; signal: AbortSignal | undefined },
): Promise<Source[]> {
  const found = ofKind(await statPath(top.storage, top.path, signal), expected.kind);
  if (!found) throw failure("not_found", "copy", top.path);
  if (!isAsExpected(found, expected)) throw failure("stale", "copy", top.path);
  const sources = [toSource("", found)];

  async function addChildren({ key }: Source): Promise<void> {
    const folder = pathAt(top, key);
    for await (const batch of top.storage.list(folder, signal)) {
      const entries = unpackEntries(batch).filter(({ name }) => withPrivate || !isPrivateName(name));
      const names = entries.map(({ name }) => name);
      const stats = await top.storage.stat(folder, names, signal);
      entries.forEach(({ name, kind }, index) => {
        const stat = ofKind(stats[index], kind);
        if (!stat) return;
        const source = toSource(`${key}/${name}`, stat);
        // S3 can hold a file beside a folder of its name, but a copy can have only one of the two.
        if (stat === stats[index]?.twin) source.isLeftOut = true;
        sources.push(source);
      });
      if (batch.omitted > 0) sources.push(toSource(`${key}/…`, UNNAMED));
      if (sources.length > LIMITS.copiedObjects) throw tooMany(top.path);
    }
  }

  for (let start = 0; start < sources.length; ) {
    const level = sources.slice(start).filter(({ kind }) => kind === "directory");
    start = sources.length;
    await forEachConcurrently(level, FOLDERS_AT_ONCE, addChildren);
  }
  return sources;
}

/** Stands for keys on S3 that no path can name. */
const UNNAMED: Stat = { kind: "other", size: null, mtime: null, identity: null, revision: null };

/** Tells a file from a folder of the same path. */
export function ofKind(stat: Stat | null | undefined, kind: Stat["kind"]): Stat | undefined {
  return stat?.twin?.kind === kind ? stat.twin : (stat ?? undefined);
}

function toSource(key: string, { twin, ...stat }: Stat): Source {
  return { ...stat, key };
}

function tooMany(path: RootedPath): TreelineError {
  const limit = LIMITS.copiedObjects.toLocaleString("en");
  return new TreelineError("too_large", `${titleOf(path)} holds more than ${limit} entries. Copy it in parts.`);
}
