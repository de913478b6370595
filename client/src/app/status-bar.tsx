import { useDetails } from "../files/details.ts";
import { mountOf, STORAGE_LABELS, useInfo } from "../files/info.ts";
import { useLocation } from "../files/location.ts";
import { showsResults } from "../files/place.ts";
import { countOf, currentList, currentSelection } from "../files/selection.ts";
import { formatCount, formatNumber, formatSize } from "../ui/format.ts";
import { useStore } from "../ui/store.ts";

export function StatusBar() {
  const { place } = useLocation();
  const info = useInfo();
  const count = useStore(currentList)?.count;
  const selected = countOf(useStore(currentSelection), count ?? 0);
  const mount = mountOf(info, place.folder);
  const free = useDetails({ path: place.folder }).data?.space?.free;
  const [one, many] = place.filter || showsResults(place) ? ["match", "matches"] : ["entry", "entries"];
  return (
    <footer className="status-bar">
      {/* A search announces its own count, once it has stopped changing. */}
      <span aria-live={showsResults(place) ? "off" : "polite"}>
        {joined(
          count !== undefined && formatCount(count, one, many),
          selected > 0 && `${formatNumber(selected)} selected`,
        )}
      </span>
      <span>
        {joined(
          mount && STORAGE_LABELS[mount.kind],
          typeof free === "number" && `${formatSize(free)} free`,
          info?.readOnly && "Read-only",
        )}
      </span>
    </footer>
  );
}

function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
