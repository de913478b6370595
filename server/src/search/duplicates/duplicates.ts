import type { DuplicateGroup, DuplicatesQuery, DuplicatesSummary } from "@treeline/shared/api";
import { toTimestamp } from "../../listing/entry.ts";
import type { Match, Storage } from "../../storage/storage.ts";
import { type Coverage, toLine } from "../coverage.ts";
import { search } from "../search.ts";
import { untilLeft } from "../streams.ts";
import { inTreeOrder } from "../tree-order.ts";
import { equalContents } from "./equal-contents.ts";
import { nameTwins } from "./name-twins.ts";

/** One JSON line for each group, then the summary. */
export function duplicateLines(
  view: Storage,
  { by, ...query }: DuplicatesQuery,
  coverage: Coverage,
  signal: AbortSignal,
): AsyncGenerator<string, void> {
  async function* matches(stop: AbortSignal): AsyncGenerator<readonly Match[]> {
    const scope = by === "content" ? { ...query, stat: true } : { ...query, stat: false };
    for await (const batch of search(view, { ...scope, walk: "any" }, stop)) {
      coverage.add(batch);
      yield batch.matches;
    }
  }

  return untilLeft(signal, async function* (stop) {
    const groups =
      by === "content"
        ? equalContents(view, matches(stop), coverage, stop)
        : nameTwins(view, matches(stop), query.stat, stop);
    let count = 0;
    let redundantBytes = 0;
    for await (const group of groups) {
      count++;
      if (by === "content") redundantBytes += (group[0]?.size ?? 0) * (group.length - 1);
      yield toLine(toGroup(await inTreeOrder(group), query.stat));
    }
    const { bytesRead } = coverage;
    yield toLine({
      done: { groups: count, redundantBytes, bytesRead, ...coverage.summary() } satisfies DuplicatesSummary,
    });
  });
}

function toGroup(members: readonly Match[], stat: boolean): DuplicateGroup {
  const paths = members.map(({ path }) => path);
  if (!stat) return { paths };
  return {
    paths,
    entries: members.map(({ kind, size = null, mtime = null }) => ({ kind, size, mtime: toTimestamp(mtime) })),
  };
}
