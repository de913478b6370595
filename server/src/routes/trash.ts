import type { Api } from "./api.ts";
import type { Services } from "./services.ts";

export function trashRoutes(_api: Api, _services: Services): void {}
