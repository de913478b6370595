// The router. General ones decode the path as UTF-8 text, which breaks names such as `a%2Fb` and `caf\xe9`.

import { ROOT, type RootedPath } from "@treeline/shared/path";
import { createStore, useStore } from "../ui/store.ts";
import { messageOf } from "./api.ts";
import { type Place, parsePlace, urlOfPlace } from "./place.ts";

interface Location {
  place: Place;
  /** Names the history entry. It survives a reload. */
  visit: string;
  /** Counts navigations, each of which should bring the selected entry into view. */
  arrival: number;
  /** Why the page is here and not where it was sent. */
  notice?: string | undefined;
}

/** Safari throws past 100 history writes in 30 seconds, which a held arrow key would reach. */
const WRITE_GAP_MS = 320;

const BASE = document.baseURI;
const current = createStore(readAddress(0));
let writeTimer: number | undefined;
let isWriteDue = false;

writeAddress();
addEventListener("popstate", () => {
  isWriteDue = false;
  current.set(readAddress(current.get().arrival + 1));
});

export function useLocation(): Location {
  return useStore(current);
}

export function currentPlace(): Place {
  return current.get().place;
}

export function currentNotice(): string | undefined {
  return current.get().notice;
}

export function hrefOf(place: Place): string {
  return urlOfPlace(place, BASE);
}

export function navigate(place: Place, { replace = false, notice }: { replace?: boolean; notice?: string } = {}): void {
  const from = current.get();
  const arrival = from.arrival + 1;
  if (replace || hrefOf(place) === hrefOf(from.place)) {
    current.set({ place, visit: from.visit, arrival, notice });
    if (place.folder === from.place.folder) writeAddressSoon();
    else writeAddress();
    return;
  }
  if (isWriteDue) writeAddress();
  const visit = newVisit();
  history.pushState({ visit }, "", hrefOf(place));
  current.set({ place, visit, arrival, notice });
}

/** Another folder, in the order that is in use. */
export function placeOfFolder(folder: RootedPath): Place {
  const { sort, order } = currentPlace();
  return { folder, sort, order };
}

/** Records in the address what has already happened on the page. */
export function noteSelected(select: string | undefined): void {
  const location = current.get();
  if (location.place.select === select) return;
  current.set({ ...location, place: { ...location.place, select } });
  writeAddressSoon();
}

export function setNotice(notice: string | undefined): void {
  current.set({ ...current.get(), notice });
}

function readAddress(arrival: number): Location {
  const visit = typeof history.state?.visit === "string" ? history.state.visit : newVisit();
  const prefix = `${new URL(BASE).pathname}browse`;
  const rest = location.pathname.startsWith(prefix) ? location.pathname.slice(prefix.length) : "";
  try {
    return { place: parsePlace(rest + location.search), visit, arrival };
  } catch (error) {
    return { place: { folder: ROOT }, visit, arrival, notice: `That link is not valid. ${messageOf(error)}` };
  }
}

function writeAddress(): void {
  const { place, visit } = current.get();
  history.replaceState({ visit }, "", hrefOf(place));
  isWriteDue = false;
}

function writeAddressSoon(): void {
  isWriteDue = true;
  if (writeTimer !== undefined) return;
  writeAddress();
  writeTimer = window.setTimeout(() => {
    writeTimer = undefined;
    if (isWriteDue) writeAddressSoon();
  }, WRITE_GAP_MS);
}

function newVisit(): string {
  return Math.random().toString(36).slice(2);
}
