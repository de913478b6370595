import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { TreelineError } from "@treeline/shared/error";
import type { LogLevel } from "fastify";
import type { SignOnSettings } from "../access/sign-on/sign-on-settings.ts";
import type { Site } from "../access/site.ts";
import { isDatabaseUrl } from "../state/location.ts";
import type { LocationSpec } from "../storage/open-location.ts";
import type { CommandLine } from "./command-line.ts";
import { refuseExposedSecrets } from "./exposed-secrets.ts";
import { hostPath, parseLocation } from "./locations.ts";
import { openSources, type ReadSetting } from "./setting-sources.ts";
import * as kinds from "./setting-values.ts";
import { readSignOn } from "./sign-on-flags.ts";

export interface Settings {
  readonly locations: readonly LocationSpec[];
  readonly site: Site;
  readonly signOn: SignOnSettings | undefined;
  readonly port: number;
  /** A folder, or a PostgreSQL URL. */
  readonly stateLocation: string;
  readonly readOnly: boolean;
  readonly open: boolean;
  readonly logLevel: LogLevel;
  readonly cacheBytes: number | undefined;
  readonly trashDays: number;
  readonly drainDelaySeconds: number;
}

/** A mistake throws `invalid_input`, naming its source. */
export async function resolveSettings({ flags, locations }: CommandLine, env: NodeJS.ProcessEnv): Promise<Settings> {
  const { read, file, filePath } = await openSources(flags, env);
  const publicUrl = read("public-url", kinds.PUBLIC_URL);
  const basePath = read("base-path", kinds.BASE_PATH) ?? publicUrl?.basePath ?? "";
  if (publicUrl?.basePath && publicUrl.basePath !== basePath) {
    const clash = `The public URL ends in ${publicUrl.basePath}, but the base path is ${basePath || "/"}.`;
    throw new TreelineError("invalid_input", `${clash} Leave out the base path.`);
  }
  const trustedProxies = read("trusted-proxies", kinds.NETWORKS);
  const typedLocations = await Promise.all(locations.map((text) => parseLocation(text)));
  const settings: Settings = {
    locations: typedLocations.length > 0 ? typedLocations : (file.locations ?? []),
    site: { host: read("host", kinds.HOST) ?? "127.0.0.1", basePath, publicOrigin: publicUrl?.origin, trustedProxies },
    signOn: readSignOn(read),
    port: read("port", kinds.PORT) ?? 8080,
    stateLocation: readStateLocation(read, env),
    readOnly: read("read-only", kinds.SWITCH) ?? false,
    open: read("open", kinds.SWITCH) ?? false,
    logLevel: read("log-level", kinds.LOG_LEVEL) ?? "info",
    cacheBytes: read("cache-size", kinds.MEMORY_SIZE),
    trashDays: read("trash-days", kinds.DAYS) ?? 30,
    drainDelaySeconds: read("drain-delay", kinds.DELAY) ?? 0,
  };
  if (filePath) await refuseExposedSecrets(filePath, file, settings);
  return settings;
}

export function readStateLocation(read: ReadSetting, env: NodeJS.ProcessEnv): string {
  const location = read("state", kinds.STATE) ?? defaultStateDir(env);
  return isDatabaseUrl(location) ? location : hostPath(location, process.cwd());
}

/** The XDG specification has a relative path ignored. */
function defaultStateDir({ XDG_STATE_HOME: stateHome = "" }: NodeJS.ProcessEnv): string {
  return join(isAbsolute(stateHome) ? stateHome : join(homedir(), ".local", "state"), "treeline");
}
