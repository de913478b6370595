import { useQuery } from "@tanstack/react-query";
import type { Entry } from "@treeline/shared/api";
import { request } from "../../files/api.ts";
import { revisionOf, typeOf } from "../../files/file-types.ts";
import { NoPreview } from "./no-preview.tsx";

/** For a picture or a recording that failed. The browser does not say why, so the server is asked. */
export function NotShown({ entry }: { entry: Entry }) {
  const { path } = entry;
  const { error, isPending } = useQuery({
    queryKey: ["refusal", path, revisionOf(entry)],
    async queryFn({ signal }) {
      if (typeOf(entry) === "picture") await request("thumbnail", { path }, { signal });
      else if (entry.size !== 0) await request("content", { path }, { signal, headers: { range: "bytes=0-0" } });
      return null;
    },
  });
  if (isPending) return null;
  return (
    <NoPreview
      entry={entry}
      reason={error?.message ?? "The file is damaged, or in a format that this browser lacks."}
    />
  );
}
