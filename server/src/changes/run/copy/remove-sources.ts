import { hasCode } from "@treeline/shared/error";
import { forEachConcurrently, groupPaced } from "../../../pacing.ts";
import { ignoreRefusal } from "../../../storage/failure.ts";
import { statPath } from "../../../storage/stat-path.ts";
import type { Expected } from "../../../storage/storage.ts";
import type { Spot } from "../reach.ts";
import { ofKind, pathAt, type Source } from "./survey.ts";

const ENTRIES_AT_ONCE = 32;

/** Removes each source that is unchanged and whose copy is in place. Gives the keys of what stays. */
export async function removeSources(from: Spot, to: Spot, sources: readonly Source[], halted: AbortSignal) {
  const staying: string[] = [];
  const occupied = new Set<string>();
  const byIdentity = await groupPaced(sources, ({ identity }) => identity);

  /** Removing one name of a file changes the revision of its other names, so those go by size and time. */
  async function expectationOf(source: Source): Promise<Expected> {
    if (source.identity === null || byIdentity.get(source.identity)?.length === 1) return source;
    const now = await statPath(from.storage, pathAt(from, source.key));
    return now?.size === source.size && now.mtime === source.mtime ? { ...source, revision: now.revision } : source;
  }

  async function remove(source: Source): Promise<boolean> {
    if (source.isLeftOut) return false;
    const copy = ofKind(await statPath(to.storage, pathAt(to, source.key)), source.kind);
    if (copy?.kind !== source.kind || copy.size !== source.size) return false;
    try {
      await from.storage.remove(pathAt(from, source.key), await expectationOf(source));
    } catch (error) {
      if (!hasCode(error, "not_found")) throw error;
    }
    return true;
  }

  async function removeInTurn(some: readonly Source[]): Promise<void> {
    for (const source of some) {
      halted.throwIfAborted();
      const isOccupied = source.kind === "directory" && occupied.has(source.key);
      if (!isOccupied && (await remove(source).catch(ignoreRefusal))) continue;
      if (!isOccupied) staying.push(source.key);
      occupied.add(source.key.slice(0, source.key.lastIndexOf("/")));
    }
  }

  const others = sources.filter(({ kind }) => kind !== "directory");
  const byFile = await groupPaced(others, (source) => source.identity ?? source);
  await forEachConcurrently(byFile.values(), ENTRIES_AT_ONCE, removeInTurn);
  await removeInTurn(sources.filter(({ kind }) => kind === "directory").reverse());
  return staying;
}
