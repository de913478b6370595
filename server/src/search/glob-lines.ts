import type { GlobSummary } from "@treeline/shared/api";
import { toTimestamp } from "../listing/entry.ts";
import type { Match } from "../storage/storage.ts";
import type { SearchBatch } from "./search.ts";

const MAX_SKIPPED_FOLDERS = 100;

/** A search as JSON lines, many to a chunk: the matches, then the summary. */
export async function* globLines(batches: AsyncIterable<SearchBatch>): AsyncGenerator<string, void> {
  const done: GlobSummary = { matched: 0, scanned: 0, skipped: 0, skippedFolders: [], truncated: false };
  for await (const { matches, scanned, skipped, truncated = false } of batches) {
    done.matched += matches.length;
    done.scanned += scanned;
    done.skipped += skipped.length;
    done.truncated = truncated;
    for (const { path, error } of skipped.slice(0, MAX_SKIPPED_FOLDERS - done.skippedFolders.length)) {
      done.skippedFolders.push({ path, code: error.code, detail: error.message });
    }
    if (matches.length > 0) yield matches.map(lineOf).join("");
  }
  yield `${JSON.stringify({ done })}\n`;
}

/** Written by hand, as `JSON.stringify` on each object would be most of the cost of a large search. */
function lineOf({ path, kind, size, mtime }: Match): string {
  const measures = size === undefined ? "" : `,"size":${size},"mtime":${JSON.stringify(toTimestamp(mtime ?? null))}`;
  return `{"path":${JSON.stringify(path)},"kind":"${kind}"${measures}}\n`;
}
