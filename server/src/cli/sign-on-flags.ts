import { TreelineError } from "@treeline/shared/error";
import { ROOT } from "@treeline/shared/path";
import type { OidcSettings, ProxySettings, SignOnSettings } from "../access/sign-on/sign-on-settings.ts";
import type { ReadSetting, SettingName } from "./setting-sources.ts";
import { HEADER, ISSUER, LIST, ROOTED_PATH, TEXT } from "./setting-values.ts";

const GROUPS = ["admin-groups", "editor-groups", "viewer-groups"] as const;
const WAYS = ["oidc-issuer", "proxy-user-header"] as const;

/** Each setting, and those of which it needs one. Half a setup would leave the server open while it seems closed. */
const NEEDS: readonly (readonly [SettingName, readonly SettingName[]])[] = [
  ["oidc-issuer", ["oidc-client-id"]],
  ["oidc-issuer", GROUPS],
  ["proxy-user-header", ["trusted-proxies"]],
  ["proxy-groups-header", ["proxy-user-header"]],
  ...(["oidc-client-id", "oidc-scopes", "oidc-groups-claim"] as const).map((name) => [name, ["oidc-issuer"]] as const),
  ...([...GROUPS, "sign-on-root"] as const).map((name) => [name, WAYS] as const),
];

/** Undefined without single sign-on. */
export function readSignOn(read: ReadSetting): SignOnSettings | undefined {
  const isGiven = (name: SettingName) => read(name, TEXT) !== undefined;
  for (const [name, needed] of NEEDS) {
    if (!isGiven(name) || needed.some(isGiven)) continue;
    throw new TreelineError("invalid_input", `--${name} needs ${needed.map((other) => `--${other}`).join(" or ")}.`);
  }
  if (!WAYS.some(isGiven)) return undefined;
  const [admin, editor, viewer] = GROUPS.map((name) => read(name, LIST));
  const root = read("sign-on-root", ROOTED_PATH) ?? ROOT;
  return { oidc: readOidc(read), proxy: readProxy(read), groups: { admin, editor, viewer }, root };
}

function readOidc(read: ReadSetting): OidcSettings | undefined {
  const [issuer, clientId] = [read("oidc-issuer", ISSUER), read("oidc-client-id", TEXT)];
  if (!issuer || !clientId) return undefined;
  const scopes = read("oidc-scopes", LIST)?.flatMap((item) => item.split(/\s+/)) ?? ["profile", "email"];
  return {
    issuer,
    clientId,
    clientSecret: read("oidc-client-secret", TEXT),
    scopes: [...new Set(["openid", ...scopes])].join(" "),
    groupsClaim: read("oidc-groups-claim", TEXT) ?? "groups",
  };
}

function readProxy(read: ReadSetting): ProxySettings | undefined {
  const userHeader = read("proxy-user-header", HEADER);
  return userHeader ? { userHeader, groupsHeader: read("proxy-groups-header", HEADER) } : undefined;
}
