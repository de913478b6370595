import type { Entry } from "@treeline/shared/api";
import { NoPreview } from "./no-preview.tsx";
import { useRefusal } from "./use-refusal.ts";

/** For a picture or a recording that failed. */
export function NotShown({ entry }: { entry: Entry }) {
  const { error, isPending } = useRefusal(entry);
  if (isPending) return null;
  return (
    <NoPreview
      entry={entry}
      reason={error?.message ?? "The file is damaged, or in a format that this browser lacks."}
    />
  );
}
