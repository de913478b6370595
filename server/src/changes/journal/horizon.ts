import type { State } from "../../state/state.ts";
import type { Storage } from "../../storage/storage.ts";
import { jailOf } from "../jail.ts";
import { lastDeparture } from "./redirects.ts";

/** What was recorded at a narrowed view's address up to this moment concerns another folder, which has left since. */
export async function horizonOf(state: State, storage: Storage, view: Storage): Promise<number> {
  const jail = jailOf(storage, view);
  return jail ? lastDeparture(state.db, jail) : 0;
}
