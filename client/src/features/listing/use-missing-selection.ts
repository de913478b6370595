import { useQuery } from "@tanstack/react-query";
import { parentOf, type RootedPath } from "@treeline/shared/path";
import { useEffect, useRef } from "react";
import { isProblem } from "../../files/api.ts";
import { ascentQuery } from "../../files/folder-queries.ts";
import { currentPlace, navigate, noteSelected, setNotice, useLocation } from "../../files/location.ts";
import { placeShowing, selectedPath } from "../../files/place.ts";
import { settings } from "../../files/settings.ts";
import { visibleName } from "../../files/visible-name.ts";

/** Finds out why the entry that the address selects is not listed: it is hidden, filtered out, moved or gone. */
export function useMissingSelection(index: number | null | undefined): void {
  const { place } = useLocation();
  const selected = selectedPath(place);
  const path = index === null ? selected : undefined;
  const lastListed = useRef<RootedPath>(undefined);
  useEffect(() => {
    if (typeof index === "number") lastListed.current = selected;
  }, [index, selected]);
  const { data, error } = useQuery({ ...ascentQuery(path ?? place.folder), enabled: path !== undefined });

  useEffect(() => {
    if (!path) return;
    const problem = isProblem(error, "not_found") ? error.problem : undefined;
    const here = currentPlace();
    if (problem && path === lastListed.current) {
      // It went while it was in view, so there is nothing to explain, and nobody asked to be taken after it.
      const { movedTo } = problem;
      noteSelected(movedTo && parentOf(movedTo) === here.folder ? placeShowing(movedTo).select : undefined);
    } else if (problem?.movedTo) {
      const { movedTo } = problem;
      const notice = `${visibleName(path)} has moved to ${visibleName(movedTo)}.`;
      navigate({ ...(parentOf(movedTo) === here.folder && here), ...placeShowing(movedTo) }, { replace: true, notice });
    } else if (problem) {
      noteSelected(undefined);
      setNotice(`${visibleName(path)} does not exist.`);
    } else if (data && here.filter) {
      noteSelected(undefined);
    } else if (data?.entries[0]?.name.startsWith(".")) {
      settings.showHidden.set(true);
    }
  }, [path, data, error]);
}
