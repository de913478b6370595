import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { TrashPage } from "@treeline/shared/api";
import { LIMITS } from "@treeline/shared/limits";
import { useState } from "react";
import { getJson } from "../../files/api.ts";

const STEP = 100;
const POLL_MS = 5000;

/** The items around those in view. Its key is that of jobs, so it is read again whenever one ends. */
export function useTrash() {
  const [offset, setOffset] = useState(0);
  const { data, error, refetch } = useQuery({
    queryKey: ["jobs", "trash", offset],
    queryFn: async ({ signal }) => ({
      offset,
      ...(await getJson<TrashPage>("trash", { offset, limit: 3 * STEP }, signal)),
    }),
    placeholderData: keepPreviousData,
    staleTime: 0,
    refetchInterval: POLL_MS,
  });
  return {
    page: data,
    error,
    retry: () => void refetch(),
    itemAt: (index: number) => data?.items[index - data.offset],
    onRangeChange: ({ start }: { start: number }) => setOffset(Math.max(0, Math.round(start / STEP) - 1) * STEP),
  };
}

export type Trash = ReturnType<typeof useTrash>;

/** The ids of rows `start` up to `end`, fetched unless all are at hand. */
export async function idsBetween({ itemAt }: Trash, start: number, end: number): Promise<string[]> {
  if (itemAt(start) && itemAt(end - 1)) {
    return Array.from({ length: end - start }, (_, step) => itemAt(start + step)?.id ?? []).flat();
  }
  const ids: string[] = [];
  for (let offset = start; offset < end; offset += LIMITS.pageEntries) {
    const { items } = await getJson<TrashPage>("trash", { offset, limit: Math.min(LIMITS.pageEntries, end - offset) });
    ids.push(...items.map(({ id }) => id));
  }
  return ids;
}
