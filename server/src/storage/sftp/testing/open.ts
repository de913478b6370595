import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { onTestFinished } from "vitest";
import { parseTarget } from "../../../cli/locations.ts";
import type { RemoteLocation } from "../../remote-location.ts";
import type { Storage } from "../../storage.ts";
import { openSftp } from "../index.ts";

/** Opens a location for the running test. `secrets` are options that only a config file could give. */
export async function openUrl(
  url: string,
  env: NodeJS.ProcessEnv & { HOME: string },
  secrets: Record<string, string> = {},
  onFinished = onTestFinished,
): Promise<Storage> {
  const location = (await parseTarget(url, env.HOME)) as RemoteLocation;
  const storage = openSftp({ ...location, options: { ...location.options, ...secrets } }, env);
  onFinished(() => storage.close());
  return storage;
}

/** The files and folders below `root` that a process of ours, or any of its descendants, holds open. */
export function heldOpen(pid: number, root: string): string[] {
  try {
    const own = readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    return [...own.filter((path) => path.startsWith(root)), ...children.flatMap((child) => heldOpen(+child, root))];
  } catch (error) {
    if (error.code === "ENOENT") return [];
    throw error;
  }
}
