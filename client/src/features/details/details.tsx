import type { Entry } from "@treeline/shared/api";
import { parentOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { Files } from "lucide-react";
import type { ReactNode } from "react";
import { EntryIcon } from "../../files/entry-icon.tsx";
import { labelOf, mountOf, STORAGE_LABELS, useInfo } from "../../files/info.ts";
import { useLocation } from "../../files/location.ts";
import { NameText } from "../../files/name-text.tsx";
import { folderEntry, LINK_PROBLEMS } from "../../files/open-entry.ts";
import { placeShowing } from "../../files/place.ts";
import { PlaceLink } from "../../files/place-link.tsx";
import { countOf, currentList, currentSelection, type Selection, soleEntry } from "../../files/selection.ts";
import { formatCount, formatNumber, formatSize, formatTime } from "../../ui/format.ts";
import { useStore } from "../../ui/store.ts";
import "./details.css";

const KIND_LABELS = { file: "File", directory: "Folder", symlink: "Symbolic link", other: "Device, pipe or socket" };

/** Facts about the selection, or about the current folder when there is none. */
export function Details() {
  const { place } = useLocation();
  const selection = useStore(currentSelection);
  const total = useStore(currentList)?.count;
  const count = countOf(selection, total ?? 0);
  const entry = soleEntry(selection);
  return (
    <div className="details">
      {entry && <EntryFacts entry={entry} />}
      {!entry && count > 0 && <SelectionFacts selection={selection} count={count} />}
      {count === 0 && (
        <EntryFacts entry={folderEntry(place.folder)}>
          {total !== undefined && (
            <Fact label={place.filter || place.glob ? "Matches" : "Entries"}>{formatNumber(total)}</Fact>
          )}
        </EntryFacts>
      )}
    </div>
  );
}

function EntryFacts({ entry, children }: { entry: Entry; children?: ReactNode }) {
  const info = useInfo();
  const { path, kind, size, mtime, link } = entry;
  const mount = mountOf(info, path);
  return (
    <>
      <div className="details-picture">
        <EntryIcon entry={entry} mount={mount?.path === path ? mount.kind : undefined} />
      </div>
      <h2>
        <NameText name={labelOf(info, path)} />
      </h2>
      <dl>
        <Fact label="Kind">{KIND_LABELS[kind]}</Fact>
        {children}
        {kind === "file" && size !== null && (
          <Fact label="Size">
            {formatSize(size)} {size >= 1000 && <span className="muted">({formatCount(size, "byte")})</span>}
          </Fact>
        )}
        {mtime && <Fact label="Modified">{formatTime(mtime)}</Fact>}
        {link && link.state !== "inside" && <Fact label="Target">It {LINK_PROBLEMS[link.state]}</Fact>}
        {link?.target && <PathFact label="Target" path={link.target} selecting={link.target} />}
        {path !== ROOT && <PathFact label="In" path={parentOf(path)} selecting={path} />}
        {mount && <Fact label="Storage">{STORAGE_LABELS[mount.kind]}</Fact>}
      </dl>
    </>
  );
}

function SelectionFacts({ selection, count }: { selection: Selection; count: number }) {
  const entries = [...selection.entries.values()];
  const files = entries.filter(({ kind }) => kind === "file");
  const folders = entries.filter(({ kind }) => kind === "directory");
  const bytes = files.reduce((sum, { size }) => sum + (size ?? 0), 0);
  return (
    <>
      <div className="details-picture">
        <Files className="entry-icon" aria-hidden />
      </div>
      <h2>{formatCount(count, "entry", "entries")}</h2>
      {!selection.isInverted && (
        <dl>
          {folders.length > 0 && <Fact label="Folders">{formatNumber(folders.length)}</Fact>}
          {files.length > 0 && <Fact label="Files">{formatNumber(files.length)}</Fact>}
          {files.length > 0 && <Fact label="Size">{`${formatSize(bytes)} in those files`}</Fact>}
        </dl>
      )}
    </>
  );
}

function PathFact({ label, path, selecting }: { label: string; path: RootedPath; selecting: RootedPath }) {
  const info = useInfo();
  return (
    <Fact label={label}>
      <PlaceLink place={placeShowing(selecting)}>
        <NameText name={path === ROOT ? labelOf(info, ROOT) : path} />
      </PlaceLink>
    </Fact>
  );
}

function Fact({ label, children }: { label: string; children: ReactNode }) {
  return (
    <>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </>
  );
}
