import type { IncomingHttpHeaders } from "node:http";
import { TreelineError } from "@treeline/shared/error";
import type { State } from "../state/state.ts";
import { hidePrivate } from "../storage/hide-private.ts";
import type { Storage } from "../storage/storage.ts";
import { AccessToken } from "./access-token.ts";
import { isExposed, type Site } from "./site.ts";

/** The one place that decides who gets which view. */
export interface Admission {
  /** Missing where only this machine can connect. */
  readonly token: AccessToken | undefined;
  admits(headers: IncomingHttpHeaders): boolean;
  /** Throws `unauthenticated` for a caller who gets none. */
  viewFor(headers: IncomingHttpHeaders): Storage;
}

export async function openAdmission(site: Site, storage: Storage, state: State): Promise<Admission> {
  const token = isExposed(site) ? await AccessToken.load(state) : undefined;
  const view = hidePrivate(storage);
  const admits = (headers: IncomingHttpHeaders) => token === undefined || token.isCarriedBy(headers);
  return {
    token,
    admits,
    viewFor(headers) {
      if (admits(headers)) return view;
      throw new TreelineError(
        "unauthenticated",
        'This server needs its access token. Open the link that it printed, or send "Authorization: Bearer TOKEN".',
      );
    },
  };
}
