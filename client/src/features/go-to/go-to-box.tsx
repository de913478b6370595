import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import type { ChildrenPage, Entry } from "@treeline/shared/api";
import { escapeGlob } from "@treeline/shared/glob";
import { foldName, parentOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { type KeyboardEvent, useId, useState } from "react";
import { getJson } from "../../files/api.ts";
import { ENTRIES_ID, focusList } from "../../files/commands.ts";
import { EntryIcon } from "../../files/entry-icon.tsx";
import { useInfo } from "../../files/info.ts";
import { navigate } from "../../files/location.ts";
import { NameText } from "../../files/name-text.tsx";
import { isFolder, placeOfEntry } from "../../files/open-entry.ts";
import { editableName } from "../../files/visible-name.ts";
import { VERBATIM } from "../../ui/fields.tsx";
import { findDestination } from "./find-destination.ts";
import { readingsOf } from "./readings.ts";

const COMPLETIONS = 8;

const selectAll = (box: HTMLInputElement | null) => {
  box?.focus();
  box?.select();
};

/** A box for a path, with completion. It follows the WAI-ARIA combobox pattern. */
export function GoToBox({ folder, onClose }: { folder: RootedPath; onClose(): void }) {
  const id = useId();
  const rootName = useInfo()?.rootName ?? "";
  const [spelling, setSpelling] = useState(() => editableName(folder === ROOT ? folder : `${folder}/`));
  const [text, setText] = useState(spelling.text);
  const [active, setActive] = useState(-1);
  const typed = spelling.restore(text);
  const options = useCompletions(typed, folder);
  const go = useMutation({ mutationFn: () => findDestination(typed, folder, rootName) });

  function leave(destination?: Awaited<ReturnType<typeof findDestination>>) {
    focusList(ENTRIES_ID);
    if (destination) navigate(destination.place, destination);
    onClose();
  }

  function edit(next: string) {
    setText(next);
    setActive(-1);
    go.reset();
  }

  function complete(entry: Entry) {
    const completed = editableName(isFolder(entry) ? `${entry.path}/` : entry.path);
    setSpelling(completed);
    edit(completed.text);
  }

  function handleKey(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    const chosen = options[active];
    // Tab leaves the box, as it does elsewhere, unless there is a started name to finish.
    const completion = chosen ?? (typed.endsWith("/") || typed === options[0]?.path ? undefined : options[0]);
    if (event.key === "ArrowDown") setActive(active + 1 < options.length ? active + 1 : -1);
    else if (event.key === "ArrowUp") setActive(active < 0 ? options.length - 1 : active - 1);
    else if (event.key === "Tab" && !event.shiftKey && completion) complete(completion);
    else if (event.key === "Enter" && chosen) leave({ place: placeOfEntry(chosen) });
    else if (event.key === "Enter") go.mutate(undefined, { onSuccess: leave });
    else if (event.key === "Escape") leave();
    else return;
    event.preventDefault();
  }

  const isOpen = options.length > 0 && !go.error;
  return (
    <div className="go-to">
      <input
        ref={selectAll}
        className="input"
        role="combobox"
        aria-label="Go to"
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={isOpen ? id : undefined}
        aria-activedescendant={options[active] && `${id}-${active}`}
        aria-invalid={go.isError}
        placeholder="A path, or a link to one"
        value={text}
        onChange={(event) => edit(event.target.value)}
        onKeyDown={handleKey}
        onBlur={() => document.hasFocus() && onClose()}
        {...VERBATIM}
      />
      {go.error && (
        <p className="go-to-popup go-to-error" role="alert">
          {go.error.message}
        </p>
      )}
      {isOpen && (
        // The box keeps the focus when an option is pressed.
        <div id={id} className="go-to-popup" role="listbox" aria-label="Completions" onMouseDown={preventDefault}>
          {options.map((entry, index) => (
            // biome-ignore lint/a11y/useKeyWithClickEvents: the box handles the keys
            <div
              key={entry.kind + entry.path}
              id={`${id}-${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === active}
              onClick={() => leave({ place: placeOfEntry(entry) })}
            >
              <EntryIcon entry={entry} />
              <span className="truncate">
                <NameText name={entry.name} />
              </span>
            </div>
          ))}
        </div>
      )}
    </div>
  );
}

function preventDefault(event: { preventDefault(): void }): void {
  event.preventDefault();
}

/** The entries whose names start with the last part of the text. */
function useCompletions(typed: string, folder: RootedPath): Entry[] {
  const cut = typed.lastIndexOf("/") + 1;
  const start = typed.slice(cut);
  const [path = folder] = readingsOf(typed.slice(0, cut), folder, "");
  const query = { path, filter: start ? `${escapeGlob(start)}*` : undefined, hidden: start.startsWith(".") };
  const { data } = useQuery({
    queryKey: ["children", "completions", query],
    queryFn: ({ signal }) => getJson<ChildrenPage>("children", { ...query, limit: COMPLETIONS, partial: true }, signal),
    placeholderData: keepPreviousData,
  });
  // The answer to earlier text stands in while this one loads, as far as it still fits.
  const fits = (entry: Entry) => parentOf(entry.path) === path && foldName(entry.name).startsWith(foldName(start));
  return data?.entries.filter(fits) ?? [];
}
