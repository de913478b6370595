// The widths at which the layout changes, as in the style sheets.

import { createStore, type Store } from "./store.ts";

/** The tree is a drawer, and the rows of a plan or of the trash stack their cells. */
export const isPhone = matching("(max-width: 720px)");
export const hasRoomForDetails = matching("(min-width: 1101px)");

function matching(query: string): Store<boolean> {
  const media = matchMedia(query);
  const store = createStore(media.matches);
  media.addEventListener("change", () => store.set(media.matches));
  return store;
}
