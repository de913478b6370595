import type { Api } from "./api.ts";
import type { Services } from "./services.ts";

export function saveRoutes(_api: Api, _services: Services): void {}
