import type { Scenario } from "../scenario.ts";
import { glob } from "./glob.ts";
import { listing } from "./listing.ts";
import { listingPeers } from "./listing-peers.ts";

/** In the order of the table. */
export const SCENARIOS: readonly Scenario[] = [listingPeers, listing, glob];
