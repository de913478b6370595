import type { Selection } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import { nameOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { compileRegex } from "@treeline/shared/rename";
import { batchesOf, forEachPaced } from "../../pacing.ts";
import { search } from "../../search/search.ts";
import type { Storage } from "../../storage/storage.ts";
import type { Candidate } from "../plan/proposal.ts";
import { inTreeOrder } from "./tree-order.ts";
import { cannotBacktrack, testUnderDeadline } from "./user-regex.ts";

interface Found {
  readonly matches: readonly Candidate[];
  /** The folders that could not be read. */
  readonly skipped: readonly unknown[];
}

/** The entries that a selection stands for, each once, in tree order. A path that was named is not looked at. */
export async function selectCandidates(
  view: Storage,
  selection: Selection,
  signal: AbortSignal,
): Promise<{ candidates: Candidate[]; unreadable: number }> {
  const except = new Set<RootedPath>();
  await forEachPaced(selection.except ?? [], (path) => except.add(path));

  const candidates: Candidate[] = [];
  let unreadable = 0;
  for await (const { matches, skipped } of findEntries(view, selection, signal)) {
    unreadable += skipped.length;
    for await (const batch of batchesOf(matches, signal)) {
      for (const { path, kind } of await withMatchingName(batch, selection, signal)) {
        if (!except.has(path)) candidates.push({ path, kind });
      }
      if (candidates.length > LIMITS.planRows) {
        throw new TreelineError("too_large", `A plan can have at most ${LIMITS.planRows} rows. Select fewer entries.`);
      }
    }
  }
  return { candidates: await inTreeOrder(candidates), unreadable };
}

function findEntries(view: Storage, selection: Selection, signal: AbortSignal): AsyncIterable<Found> {
  const { paths, path, pattern, except, nameRegex, ...options } = selection;
  if (!paths) {
    if (!path || !pattern) throw new TreelineError("invalid_input", 'Select either "paths", or "path" and "pattern".');
    // The results are sorted here anyway, so the order of the walk matters only for where a limit cuts it off.
    const walk = options.limit === undefined ? "any" : options.walk;
    return search(view, { ...options, path, pattern, walk, stat: false }, signal);
  }
  const { exclude, filter, depth, limit, kind } = options;
  const stray = Object.entries({ path, pattern, exclude, filter, depth, limit }).find(
    ([, value]) => value !== undefined,
  );
  if (stray) throw new TreelineError("invalid_input", `"${stray[0]}" belongs to a search, and cannot go with "paths".`);
  return namedEntries(paths, kind, signal);
}

/** `kind` says what the entries are, which tells a file from a folder where S3 holds both under one path. */
async function* namedEntries(paths: readonly RootedPath[], kind: Candidate["kind"], signal: AbortSignal) {
  const seen = new Set<RootedPath>();
  for await (const batch of batchesOf(paths, signal)) {
    const matches: Candidate[] = [];
    for (const path of batch) {
      if (path === ROOT) throw new TreelineError("invalid_input", "The root cannot be renamed.");
      if (!seen.has(path)) matches.push({ path, kind });
      seen.add(path);
    }
    yield { matches, skipped: [] };
  }
}

async function withMatchingName(entries: Candidate[], { nameRegex, ignoreCase }: Selection, signal: AbortSignal) {
  if (!nameRegex) return entries;
  const pattern = compileRegex(nameRegex, ignoreCase ? "i" : "");
  const names = entries.map(({ path }) => nameOf(path));
  const found = cannotBacktrack(nameRegex)
    ? names.map((name) => pattern.test(name))
    : await testUnderDeadline(pattern, names, signal);
  return entries.filter((_, index) => found[index]);
}
