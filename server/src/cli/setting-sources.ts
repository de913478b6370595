import { TreelineError } from "@treeline/shared/error";
import type { CommandLine, Flag } from "./command-line.ts";
import { type ConfigFile, readConfigFile } from "./config-file.ts";
import { hostPath } from "./locations.ts";
import { FILE, type ValueKind } from "./setting-values.ts";

/** A secret has a variable and a key, but no flag. */
export type SettingName = Flag | "oidc-client-secret";

/** A flag wins over its variable, and that over the config file. A mistake throws `invalid_input`, naming its source. */
export type ReadSetting = <T>(name: SettingName, kind: ValueKind<T>) => T | undefined;

export async function openSources(flags: CommandLine["flags"], env: NodeJS.ProcessEnv) {
  const configPath = reader(flags, env, {})("config", FILE);
  const filePath = configPath && hostPath(configPath, process.cwd());
  const file = filePath ? await readConfigFile(filePath) : {};
  return { read: reader(flags, env, file), file, filePath };
}

export function reader(
  flags: Partial<Record<SettingName, string>>,
  env: NodeJS.ProcessEnv,
  file: ConfigFile,
): ReadSetting {
  const fileValues = new Map(Object.entries(file));
  return (name, kind) => {
    const variable = `TREELINE_${name.toUpperCase().replaceAll("-", "_")}`;
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const { source, given } =
      [
        { source: `--${name}`, given: flags[name] },
        { source: variable, given: env[variable]?.trim() || undefined },
        { source: `"${key}" in the config file`, given: fileValues.get(key) },
      ].find((candidate) => candidate.given !== undefined) ?? {};
    if (given === undefined) return undefined;
    const text = String(given);
    const value = kind.read(text, Array.isArray(given) ? given.map(String) : undefined);
    if (value !== undefined) return value;
    // A URL may hold a password.
    const quoted = /@|:\/.*=/.test(text) ? "" : ` It is ${JSON.stringify(text)}.`;
    throw new TreelineError("invalid_input", `${source} must be ${kind.rule}.${quoted}`);
  };
}
