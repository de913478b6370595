import { Health, Info } from "@treeline/shared/api";
import { VERSION } from "../version.ts";
import type { Api } from "./api.ts";

export function healthRoutes(api: Api): void {
  const schema = { summary: "Check that the server answers", security: [], response: { 200: Health } };
  api.get("/health", { schema }, () => ({ status: "ok" as const }));
}

export function infoRoutes(api: Api, { rootName }: { rootName: string }): void {
  const schema = { summary: "Describe the server and its locations", response: { 200: Info } };
  api.get("/info", { schema }, ({ view }) => ({
    version: VERSION,
    rootName,
    readOnly: view.readOnly,
    mounts: view.mounts.map(({ path, kind, capabilities }) => ({
      path,
      kind,
      maxNameBytes: capabilities.maxNameBytes,
    })),
  }));
}
