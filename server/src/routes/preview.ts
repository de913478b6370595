import type { Api } from "./api.ts";
import type { Services } from "./services.ts";

export function previewRoutes(_api: Api, _services: Services): void {}
