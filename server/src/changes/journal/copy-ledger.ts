import { chunksOf } from "../../pacing.ts";
import type { State } from "../../state/state.ts";
import type { CopyLedger } from "../../storage/storage.ts";

const SOURCES_PER_PART = 5000;

/** The ledger of one step of a job's open wave. Recording the wave clears it. */
export function copyLedger(state: State, jobId: string, step: string, report: CopyLedger["report"]): CopyLedger {
  const own = { job_id: jobId, step };
  return {
    async read() {
      const ownParts = state.db
        .selectFrom("copies")
        .selectAll()
        .where((where) => where.and(own));
      const parts = await ownParts.orderBy("part").execute();
      if (!parts[0]) return null;
      return { sources: parts.flatMap((part) => JSON.parse(part.sources)), committed: parts[0].committed_at !== null };
    },
    begin: (sources) =>
      state.write(async (tx) => {
        await tx
          .deleteFrom("copies")
          .where((where) => where.and(own))
          .execute();
        const parts = sources.length === 0 ? [[]] : [...chunksOf(sources, SOURCES_PER_PART)];
        for (const [part, chunk] of parts.entries()) {
          await tx
            .insertInto("copies")
            .values({ ...own, part, sources: JSON.stringify(chunk) })
            .execute();
        }
      }),
    commit: () =>
      state.write(async (tx) => {
        const firstPart = { ...own, part: 0 };
        await tx
          .updateTable("copies")
          .set({ committed_at: Date.now() })
          .where((where) => where.and(firstPart))
          .execute();
      }),
    discard: () =>
      state.write(async (tx) => {
        await tx
          .deleteFrom("copies")
          .where((where) => where.and(own))
          .execute();
      }),
    report,
  };
}
