import { useQuery } from "@tanstack/react-query";
import type { Info, StorageKind } from "@treeline/shared/api";
import { isWithin, nameOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { getJson } from "./api.ts";

export const STORAGE_LABELS: Record<StorageKind, string> = { local: "Local", sftp: "SFTP", s3: "S3", webdav: "WebDAV" };

/** Undefined until it has loaded. */
export function useInfo(): Info | undefined {
  return useQuery({
    queryKey: ["info"],
    queryFn: () => getJson<Info>("info"),
    staleTime: 60_000,
    refetchInterval: ({ state }) => state.status === "error" && 3000,
  }).data;
}

export function mountOf(info: Info | undefined, path: RootedPath): Info["mounts"][number] | undefined {
  return info?.mounts.find((mount) => isWithin(path, mount.path));
}

/** The last name of a path, or what the root is called. */
export function labelOf(info: Info | undefined, path: RootedPath): string {
  if (path !== ROOT) return nameOf(path);
  return info ? info.rootName || "All locations" : "Root";
}
