import type { FastifyBaseLogger } from "fastify";
import { Admission } from "./admission.ts";
import { Cookie } from "./cookie.ts";
import { OpenRequests } from "./open-requests.ts";
import { Roots, type RootsParts } from "./roots.ts";
import { Attempts } from "./secrets/attempts.ts";
import { newSecret } from "./secrets/secret.ts";
import { Shares } from "./shares/shares.ts";
import { Visits } from "./shares/visits.ts";
import type { SignOnSettings } from "./sign-on/sign-on-settings.ts";
import type { Site } from "./site.ts";
import { Sessions } from "./users/sessions.ts";
import { Users } from "./users/users.ts";

interface Parts extends RootsParts {
  readonly site: Site;
  readonly signOn?: SignOnSettings | undefined;
  readonly log: FastifyBaseLogger;
}

export type Access = Awaited<ReturnType<typeof openAccess>>;

/** Wires together all that has to do with who is calling. `openRequests` needs closing. */
export async function openAccess(parts: Parts) {
  const { state, site, signOn, log } = parts;
  // Browsers share cookies between ports, so servers on different states need different names.
  const cookieName = await state.setting("session_cookie", () => `treeline-session-${newSecret().slice(0, 8)}`);
  const attempts = new Attempts(state);
  const roots = new Roots(parts);
  const sessions = new Sessions(state, attempts, new Cookie(site, cookieName));
  const shares = new Shares(state, site, roots);
  const visits = new Visits(state, site, attempts);
  const admission = new Admission({ state, site, signOn, roots, sessions, shares, visits });
  const oidc =
    signOn?.oidc &&
    (await (await import("./sign-on/oidc-sign-on.ts")).OidcSignOn.open({ ...parts, sessions }, signOn, signOn.oidc));
  const openRequests = new OpenRequests({ state, admission, log });
  return { admission, openRequests, roots, sessions, shares, visits, oidc, users: new Users(state, roots) };
}
