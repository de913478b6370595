import type { Entry } from "@treeline/shared/api";
import { EntryIcon } from "../entry-icon.tsx";

/** The picture of a tile. */
export function Thumbnail({ entry }: { entry: Entry }) {
  return <EntryIcon entry={entry} />;
}
