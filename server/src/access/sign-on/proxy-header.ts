import { userNameProblem } from "@treeline/shared/api";
import { hasCode, TreelineError } from "@treeline/shared/error";
import type { State } from "../../state/state.ts";
import type { Arrival } from "../arrival.ts";
import { isTrustedProxy, type Site } from "../site.ts";
import { addUser, changeUser, findUser, nameKeyOf, type UserRecord } from "../users/user-records.ts";
import { roleFor, type SignOnSettings } from "./sign-on-settings.ts";

interface Parts {
  readonly state: State;
  readonly site: Site;
  readonly signOn?: SignOnSettings | undefined;
}

/**
 * The user whom a trusted proxy names, or undefined if none does. One whom an admin added keeps their role. Anyone else
 * needs a group that gives one, and is added on their first request.
 */
export async function userNamedByProxy(parts: Parts, arrival: Arrival): Promise<UserRecord | undefined> {
  const { state, site, signOn } = parts;
  if (!signOn?.proxy || !isTrustedProxy(site, arrival.socket.remoteAddress)) return undefined;
  const name = headerText(arrival, signOn.proxy.userHeader);
  if (name === "") return undefined;
  // A header that was sent twice arrives with a comma, and so is refused here.
  const problem = userNameProblem(name);
  if (problem) throw new TreelineError("forbidden", `The proxy sent a name that will not do. ${problem}`);

  const user = await findUser(state.db, "name_key", nameKeyOf(name));
  if (user && user.source !== "proxy") return user;
  const groups = headerText(arrival, signOn.proxy.groupsHeader).split(",");
  const role = roleFor(
    signOn,
    groups.map((group) => group.trim()),
  );
  if (!role) throw new TreelineError("forbidden", `"${name}" has no access here. Ask an admin.`);
  if (user) return user.role === role ? user : changeUser(state, user.id, { role });
  return addUser(state, { name, role, source: "proxy", root: { path: signOn.root } }).catch((error) => {
    // A page makes its first requests all at once.
    if (hasCode(error, "exists")) return userNamedByProxy(parts, arrival);
    throw error;
  });
}

/** Node reads a header as Latin-1, and proxies write UTF-8. */
function headerText({ headers }: Arrival, name: string | undefined): string {
  return Buffer.from(String((name && headers[name]) ?? ""), "latin1").toString();
}
