import { EVENT_LIMITS, type FolderEvent } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type { RootedPath } from "@treeline/shared/path";
import type { Listings } from "../listing/listings.ts";
import { placeOf } from "../listing/place.ts";
import type { Storage } from "../storage/storage.ts";
import { FolderWatch } from "./folder-watch.ts";

/** The folders that someone has on screen. Each is followed once, however many look at it. */
export class Watches {
  readonly #listings: Listings;
  readonly #onFault: (error: unknown) => void;
  readonly #byPlace = new Map<string, FolderWatch>();

  constructor(listings: Listings, onFault: (error: unknown) => void) {
    this.#listings = listings;
    this.#onFault = onFault;
  }

  /** Tells of the folders as the view shows them, until the result is called. */
  subscribe(view: Storage, paths: readonly RootedPath[], hear: (event: FolderEvent) => void): () => void {
    const wanted = [...new Set(paths)].map((path) => ({
      place: placeOf(view, path),
      subscriber: { view, path, hear },
    }));
    const added = wanted.filter(({ place }) => !this.#byPlace.has(place.key)).length;
    if (this.#byPlace.size + added > EVENT_LIMITS.foldersPerServer) {
      const message = `This server watches at most ${EVENT_LIMITS.foldersPerServer} folders at once. Try again later.`;
      throw new TreelineError("rate_limited", message);
    }
    for (const { place, subscriber } of wanted) {
      const watch = this.#byPlace.get(place.key);
      if (watch) watch.add(subscriber);
      else this.#byPlace.set(place.key, new FolderWatch(this.#listings, place.isRemote, subscriber, this.#onFault));
    }
    return () => {
      for (const { place, subscriber } of wanted.splice(0)) {
        if (this.#byPlace.get(place.key)?.remove(subscriber)) this.#byPlace.delete(place.key);
      }
    };
  }
}
