import type { ExportRequest } from "@treeline/shared/api";
import { apiUrl, request } from "../../files/api.ts";

/** Proxies refuse much longer ones. */
const MAX_URL_LENGTH = 4000;
/** How long the browser may take to start saving. */
const KEPT_MS = 60_000;

/** The browser streams what an address can ask for straight to disk. A list of paths has to be sent, and waited for. */
export async function downloadExport(task: ExportRequest, signal: AbortSignal): Promise<void> {
  const { paths, except, ...search } = task.select;
  const url = apiUrl("export", { ...search, format: task.format });
  if (!paths && !except && search.path === task.path && url.length <= MAX_URL_LENGTH) return save(url, "");

  const headers = { "content-type": "application/json" };
  const response = await request("export", {}, { method: "POST", headers, body: JSON.stringify(task), signal });
  const name = /filename\*=UTF-8''(.*)/.exec(response.headers.get("content-disposition") ?? "")?.[1] ?? "";
  const content = await response.blob().catch(() => {
    throw new Error("The export broke off before it was complete, so nothing was saved.");
  });
  const href = URL.createObjectURL(content);
  save(href, decodeURIComponent(name));
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

function save(href: string, name: string): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}
