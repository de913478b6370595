import type { Listings } from "../../listing/listings.ts";
import type { Storage } from "../../storage/storage.ts";

/** What a check may look at, and until when. */
export interface CheckContext {
  readonly view: Storage;
  readonly listings: Pick<Listings, "names">;
  readonly signal: AbortSignal;
}
