import type { GlobQuery } from "@treeline/shared/api";
import { compileSelector } from "@treeline/shared/glob";
import type { Storage, WalkBatch } from "../storage/storage.ts";
import { walk } from "../storage/walk.ts";
import { walkInOrder } from "./ordered-walk.ts";

export interface SearchBatch extends WalkBatch {
  /** Set on the last batch if a match beyond the limit was left out. */
  readonly truncated?: boolean;
}

/** The matches below a folder, in the query's walk order and up to its limit. Leaving the loop stops the walk. */
export async function* search(view: Storage, query: GlobQuery, signal: AbortSignal): AsyncGenerator<SearchBatch> {
  const { path, stat, walk: order, limit = Number.POSITIVE_INFINITY, ...options } = query;
  // Also refuses a bad pattern here, before any storage is asked.
  const selector = compileSelector(options);
  const batches =
    order === "any"
      ? walk(view, path, { selector: options, via: [], stat }, signal)
      : walkInOrder(view, path, { selector, order, stat }, signal);
  let room = limit;
  for await (const batch of batches) {
    if (batch.matches.length > room) {
      yield { ...batch, matches: batch.matches.slice(0, room), truncated: true };
      return;
    }
    room -= batch.matches.length;
    yield batch;
  }
}
