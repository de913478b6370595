import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { TreelineError } from "@treeline/shared/error";
import type { LogLevel } from "fastify";
import type { Site } from "../access/site.ts";
import type { LocationSpec } from "../storage/open-location.ts";
import type { CommandLine, Flag } from "./command-line.ts";
import { type ConfigFile, readConfigFile } from "./config-file.ts";
import { refuseExposedSecrets } from "./exposed-secrets.ts";
import { hostPath, parseLocation } from "./locations.ts";
import * as kinds from "./setting-values.ts";

export interface Settings {
  readonly locations: readonly LocationSpec[];
  readonly site: Site;
  readonly port: number;
  readonly stateDir: string;
  readonly readOnly: boolean;
  readonly open: boolean;
  readonly logLevel: LogLevel;
  readonly cacheBytes: number | undefined;
}

/** A flag wins over its variable, and that over the config file. A mistake throws `invalid_input`, naming its source. */
export async function resolveSettings({ flags, locations }: CommandLine, env: NodeJS.ProcessEnv): Promise<Settings> {
  const configPath = reader(flags, env, {})("config", kinds.FILE);
  const filePath = configPath && hostPath(configPath, process.cwd());
  const file = filePath ? await readConfigFile(filePath) : {};
  const read = reader(flags, env, file);

  const publicUrl = read("public-url", kinds.PUBLIC_URL);
  const basePath = read("base-path", kinds.BASE_PATH) ?? publicUrl?.basePath ?? "";
  if (publicUrl?.basePath && publicUrl.basePath !== basePath) {
    const clash = `The public URL ends in ${publicUrl.basePath}, but the base path is ${basePath || "/"}.`;
    throw new TreelineError("invalid_input", `${clash} Leave out the base path.`);
  }
  const typedLocations = await Promise.all(locations.map((text) => parseLocation(text)));
  const settings: Settings = {
    locations: typedLocations.length > 0 ? typedLocations : (file.locations ?? []),
    site: { host: read("host", kinds.HOST) ?? "127.0.0.1", basePath, publicOrigin: publicUrl?.origin },
    port: read("port", kinds.PORT) ?? 8080,
    stateDir: hostPath(read("state", kinds.STATE_FOLDER) ?? defaultStateDir(env), process.cwd()),
    readOnly: read("read-only", kinds.SWITCH) ?? false,
    open: read("open", kinds.SWITCH) ?? false,
    logLevel: read("log-level", kinds.LOG_LEVEL) ?? "info",
    cacheBytes: read("cache-size", kinds.MEMORY_SIZE),
  };
  if (filePath) await refuseExposedSecrets(filePath, file.locations ?? [], settings);
  return settings;
}

function reader(flags: CommandLine["flags"], env: NodeJS.ProcessEnv, file: ConfigFile) {
  const fileValues = new Map(Object.entries(file));
  return <T>(flag: Flag, kind: kinds.ValueKind<T>): T | undefined => {
    const variable = `TREELINE_${flag.toUpperCase().replaceAll("-", "_")}`;
    const key = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const { source, text } =
      [
        { source: `--${flag}`, text: flags[flag] },
        { source: variable, text: env[variable]?.trim() || undefined },
        { source: `"${key}" in the config file`, text: fileValues.get(key)?.toString() },
      ].find((given) => given.text !== undefined) ?? {};
    if (text === undefined) return undefined;
    const value = kind.read(text);
    if (value !== undefined) return value;
    // A URL may hold a password.
    const quoted = /@|:\/\/.*=/.test(text) ? "" : ` It is ${JSON.stringify(text)}.`;
    throw new TreelineError("invalid_input", `${source} must be ${kind.rule}.${quoted}`);
  };
}

/** The XDG specification has a relative path ignored. */
function defaultStateDir({ XDG_STATE_HOME: stateHome = "" }: NodeJS.ProcessEnv): string {
  return join(isAbsolute(stateHome) ? stateHome : join(homedir(), ".local", "state"), "treeline");
}
