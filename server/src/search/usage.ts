import { QUESTION_LIMITS, type Usage } from "@treeline/shared/api";
import { nameOf, parentOf, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { toTimestamp } from "../listing/entry.ts";
import { sortPaced } from "../pacing.ts";
import type { Match, Storage } from "../storage/storage.ts";
import {
  type AddEntry,
  emptyTally,
  fingerprintOf,
  mergeTally,
  type RankedFile,
  type Tally,
  type Totals,
  tallyFolder,
} from "../storage/tally.ts";
import { walk } from "../storage/walk.ts";
import type { Coverage } from "./coverage.ts";

/** A walk of all that lies below a folder, with sizes and times. */
export const WHOLE_TREE = { selector: { pattern: "**/*", hidden: true }, via: [], stat: true } as const;

export async function usageOf(
  view: Storage,
  folder: RootedPath,
  coverage: Coverage,
  signal: AbortSignal,
): Promise<Usage> {
  const tally = emptyTally();
  for await (const batch of walk(view, folder, { ...WHOLE_TREE, tally: true }, signal)) {
    coverage.add(batch);
    if (batch.tally) mergeTally(tally, batch.tally);
    tallyMatches(tally, folder, batch.matches);
  }

  // A tally's paths are made of listed names.
  const pathOf = (below: string) => rebase(below as RootedPath, ROOT, folder);
  const toFile = ({ path, size, mtime }: RankedFile) => ({ path: pathOf(path), size, mtime: toTimestamp(mtime) });
  const { files, directories, bytes, symlinks } = tally;
  return {
    files,
    directories,
    bytes,
    symlinks,
    fingerprint: fingerprintOf(tally),
    folders: (await largestOf(tally.folders)).map(([name, totals]) => ({ path: pathOf(`/${name}`), ...totals })),
    extensions: (await largestOf(tally.extensions)).map(([extension, { files, bytes }]) => ({
      extension,
      files,
      bytes,
    })),
    largest: tally.largest.map(toFile),
    oldest: tally.oldest.map(toFile),
    newest: tally.newest.map(toFile),
    ...coverage.summary(),
  };
}

export function tallyMatches(tally: Tally, folder: RootedPath, matches: readonly Match[]): void {
  let current: { parent: RootedPath; add: AddEntry } | undefined;
  for (const { path, kind, size, mtime } of matches) {
    const parent = parentOf(path);
    if (parent !== current?.parent) {
      current = { parent, add: tallyFolder(tally, parent === folder ? "" : rebase(parent, folder, ROOT)) };
    }
    current.add(nameOf(path), kind, size ?? 0, mtime ?? null);
  }
}

async function largestOf(groups: Map<string, Totals>): Promise<[string, Totals][]> {
  const ranked = await sortPaced(
    [...groups],
    ([aName, a], [bName, b]) => b.bytes - a.bytes || b.files - a.files || (aName < bName ? -1 : 1),
  );
  return ranked.slice(0, QUESTION_LIMITS.usageGroups);
}
