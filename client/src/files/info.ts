import { queryOptions, useQuery } from "@tanstack/react-query";
import type { Info, StorageKind } from "@treeline/shared/api";
import { isWithin, nameOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { createStore } from "../ui/store.ts";
import { ApiError, getJson, isProblem, lastRefusal } from "./api.ts";
import { queryClient } from "./query-client.ts";

export const STORAGE_LABELS: Record<StorageKind, string> = { local: "Local", sftp: "SFTP", s3: "S3", webdav: "WebDAV" };

/** Whether the server lets the caller in: unknown until it has answered, and its refusal if not. */
export const admission = createStore<"unknown" | "admitted" | ApiError>("unknown");

const INFO = queryOptions({ queryKey: ["info"], queryFn: fetchInfo, staleTime: 60_000 });

lastRefusal.subscribe(() => {
  const { route, status } = lastRefusal.get() ?? {};
  const info = queryClient.getQueryData(INFO.queryKey);
  const hasRoot = Boolean(info?.user ?? info?.share);
  if (route !== "info" && admission.get() === "admitted" && (status === 401 || hasRoot)) void loadInfo();
});

/** Never rejects: `admission` tells how it went. */
export function loadInfo(): Promise<void> {
  return queryClient.prefetchQuery({ ...INFO, staleTime: 0 });
}

/** Undefined until it has loaded. */
export function useInfo(): Info | undefined {
  return useQuery({ ...INFO, refetchInterval: ({ state }) => state.status === "error" && 3000 }).data;
}

async function fetchInfo(): Promise<Info> {
  const before = queryClient.getQueryData<Info>(["info"]);
  try {
    const info = await getJson<Info>("info");
    // Stored before the page is let in, so that its first drawing has every action.
    queryClient.setQueryData(["info"], info);
    // Everything that the page holds was another caller's, as after a sign-in in another tab.
    if (admission.get() instanceof ApiError || (before && before.user?.name !== info.user?.name)) location.reload();
    else admission.set("admitted");
    return info;
  } catch (error) {
    if (isProblem(error, "unauthenticated", "forbidden", "not_found")) admission.set(error);
    // The page itself says that the server cannot be reached, and keeps trying.
    else if (admission.get() === "unknown") admission.set("admitted");
    throw error;
  }
}

export function mountOf(info: Info | undefined, path: RootedPath): Info["mounts"][number] | undefined {
  return info?.mounts.find((mount) => isWithin(path, mount.path));
}

/** The last name of a path, or what the root is called. */
export function labelOf(info: Info | undefined, path: RootedPath): string {
  if (path !== ROOT) return nameOf(path);
  return info ? info.rootName || "All locations" : "Root";
}
