import type { GlobSummary } from "@treeline/shared/api";
import { List, ListTree, SearchX, TriangleAlert } from "lucide-react";
import { useMemo } from "react";
import { FolderFailure } from "../../files/folder-failure.tsx";
import { EntryGrid } from "../../files/grid/entry-grid.tsx";
import { useLocation } from "../../files/location.ts";
import { NameText } from "../../files/name-text.tsx";
import { PlaceLink } from "../../files/place-link.tsx";
import { settings } from "../../files/settings.ts";
import { visibleText } from "../../files/visible-name.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { formatCount, formatNumber } from "../../ui/format.ts";
import { Banner, Notice, Spinner } from "../../ui/notice.tsx";
import { useStore } from "../../ui/store.ts";
import { useResultSource } from "./result-source.ts";
import { type Ending, searchQueryOf, useSearch } from "./use-search.ts";
import "./search-results.css";

/** The matches below the current folder, shown as they are found. */
export function SearchResults({ text }: { text: string }) {
  const { place } = useLocation();
  const showHidden = useStore(settings.showHidden);
  const isFlat = useStore(settings.flatResults);
  const query = useMemo(() => searchQueryOf(place.folder, text, showHidden), [place.folder, text, showHidden]);
  const { tree, ending, stop, restart } = useSearch(query);
  const source = useResultSource(query, tree, isFlat);
  const summary = typeof ending === "object" && "summary" in ending ? ending.summary : undefined;
  const error = typeof ending === "object" && "error" in ending ? ending.error : undefined;
  const isCutShort = ending !== undefined && summary?.truncated !== false;

  return (
    <>
      <div className="banner search-progress">
        {!ending && <Spinner />}
        <p role="status" aria-busy={!ending}>
          {describeProgress(tree.matches.length, ending)}
        </p>
        {!summary && <Button onClick={ending ? restart : stop}>{ending ? "Search again" : "Stop"}</Button>}
        <IconButton
          icon={ListTree}
          label="Show as a tree"
          aria-pressed={!isFlat}
          onClick={() => settings.flatResults.set(false)}
        />
        <IconButton
          icon={List}
          label="Show as a flat list"
          aria-pressed={isFlat}
          onClick={() => settings.flatResults.set(true)}
        />
      </div>
      <EntryGrid label="Search results" source={{ ...source, isCutShort }}>
        {source.count === 0 &&
          (error ? (
            <FolderFailure title="The search failed" place={place} failure={{ error, retry: restart }} />
          ) : (
            summary && <Notice icon={SearchX} title={`Nothing matches “${visibleText(text)}”`} />
          ))}
      </EntryGrid>
      {error && source.count > 0 && (
        <Banner tone="warning">
          <TriangleAlert aria-hidden />
          {error.message}
        </Banner>
      )}
      {summary && summary.skipped > 0 && <SkippedFolders summary={summary} />}
    </>
  );
}

function describeProgress(count: number, ending: Ending | undefined): string {
  const matches = formatCount(count, "match", "matches");
  if (!ending) return `Searching… ${matches} so far`;
  if (ending === "stopped") return `Stopped after ${matches}`;
  if ("error" in ending) return `Broke off after ${matches}`;
  if (ending.summary.truncated) return `The first ${matches}. Narrow the search to see the rest.`;
  return `${matches} among ${formatCount(ending.summary.scanned, "entry", "entries")}`;
}

function SkippedFolders({ summary: { skipped, skippedFolders } }: { summary: GlobSummary }) {
  return (
    <details className="skipped-folders">
      <summary>{formatCount(skipped, "folder")} could not be searched</summary>
      <ul>
        {skippedFolders.map(({ path, detail }) => (
          <li key={path}>
            <PlaceLink place={{ folder: path }}>
              <NameText name={path} />
            </PlaceLink>{" "}
            {visibleText(detail)}
          </li>
        ))}
        {skipped > skippedFolders.length && <li>and {formatNumber(skipped - skippedFolders.length)} more</li>}
      </ul>
    </details>
  );
}
