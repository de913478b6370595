import { useQuery } from "@tanstack/react-query";
import type { Entry } from "@treeline/shared/api";
import { request } from "../../files/api.ts";
import { revisionOf, typeOf } from "../../files/file-types.ts";

/** Asks whether the server gives the file, and if not why. A picture, a player or a frame does not tell. */
export function useRefusal(entry: Entry): { error: Error | null; isPending: boolean } {
  const { path } = entry;
  return useQuery({
    queryKey: ["refusal", path, revisionOf(entry)],
    async queryFn({ signal }) {
      if (typeOf(entry) === "picture") await request("thumbnail", { path }, { signal });
      else if (entry.size !== 0) await request("content", { path }, { signal, headers: { range: "bytes=0-0" } });
      return null;
    },
    refetchOnWindowFocus: false,
  });
}
