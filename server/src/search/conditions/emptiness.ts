import { type GlobQuery, USUALLY_IGNORED } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { compileSelector } from "@treeline/shared/glob";
import { childOf, isTooLong, type RootedPath } from "@treeline/shared/path";
import { forEachConcurrently } from "../../pacing.ts";
import { mountOf } from "../../storage/address.ts";
import { entryAt } from "../../storage/entry-batch.ts";
import type { Match, Storage, WalkBatch } from "../../storage/storage.ts";
import { ownFailure, READS_AT_ONCE } from "../reading.ts";

/** Answers are kept only to spare a second look at a folder that was seen on the way down from another. */
const MAX_REMEMBERED = 200_000;

export function ignoredNames({ ignore = USUALLY_IGNORED }: GlobQuery): string[] {
  if (ignore.some((glob) => /\/./s.test(glob))) {
    throw new TreelineError("invalid_input", '"ignore" takes globs for names, such as "*.tmp", and not for paths.');
  }
  return ignore;
}

/**
 * A folder is judged by all that it holds, whatever the search hides or excludes. One that cannot be read is neither
 * empty nor full, and is reported.
 */
export function emptinessTest(view: Storage, query: GlobQuery, signal: AbortSignal) {
  const isNested = query.empty === "nested";
  const { ignoreCase } = query;
  const counted = compileSelector({
    pattern: "*",
    exclude: isNested ? ignoredNames(query) : [],
    hidden: true,
    ignoreCase,
  });
  const remembered = new Map<RootedPath, Promise<boolean>>();

  function isEmptyFolder(folder: RootedPath): Promise<boolean> {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    const answer = remembered.get(folder) ?? look(folder);
    if (isNested) remembered.set(folder, answer);
    return answer;
  }

  async function look(folder: RootedPath): Promise<boolean> {
    const subfolders: RootedPath[] = [];
    for await (const batch of view.list(folder, signal)) {
      if (batch.omitted > 0) return false;
      for (let index = 0; index < batch.ends.length; index++) {
        const { name, kind } = entryAt(batch, index);
        if (!counted.accepts(name, kind)) continue;
        if (!isNested || kind !== "directory" || isTooLong(childOf(folder, name))) return false;
        subfolders.push(childOf(folder, name));
      }
    }
    for (const subfolder of subfolders) {
      const isEmpty = await isEmptyFolder(subfolder).catch((error: unknown) => void ownFailure(view, subfolder, error));
      if (!isEmpty) return false;
    }
    return true;
  }

  async function meets({ path, kind, size }: Match): Promise<boolean> {
    // A mounted location cannot be removed, which is what empty folders are looked for.
    if (kind === "directory" && isNested && mountOf(view, path)?.path === path) return false;
    const isEmpty = kind === "directory" ? await isEmptyFolder(path) : !isNested && size === 0;
    return isEmpty === (query.empty !== false);
  }

  return async (batch: WalkBatch): Promise<WalkBatch> => {
    const kept = new Set<Match>();
    const skipped = [...batch.skipped];
    await forEachConcurrently(batch.matches, READS_AT_ONCE, async (match) => {
      try {
        if (await meets(match)) kept.add(match);
      } catch (error) {
        skipped.push({ path: match.path, error: ownFailure(view, match.path, error) });
      }
    });
    return { ...batch, matches: batch.matches.filter((match) => kept.has(match)), skipped };
  };
}
