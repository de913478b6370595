import type { Site } from "../access/site.ts";
import type { Changes } from "../changes/changes.ts";
import type { Listings } from "../listing/listings.ts";
import type { State } from "../state/state.ts";

/** What routes call. None of it reaches a file but through the view that it is handed. */
export interface Services {
  readonly site: Site;
  readonly state: State;
  readonly listings: Listings;
  readonly changes: Changes;
}
