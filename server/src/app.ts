import { TreelineError } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import { decodeQuery } from "@treeline/shared/path";
import { type FastifyInstance, fastify, type LogLevel } from "fastify";
import type { Admission } from "./access/admission.ts";
import { DEFAULT_HEADERS } from "./access/browser-policy.ts";
import { refuseForeign } from "./access/foreign-requests.ts";
import type { Site } from "./access/site.ts";
import { Changes } from "./changes/changes.ts";
import { Listings } from "./listing/listings.ts";
import { type Api, watchConnections } from "./routes/api.ts";
import { healthRoutes, infoRoutes } from "./routes/info.ts";
import { loggerOptions, RequestLog } from "./routes/logging.ts";
import { describeRoutes, openapiRoutes } from "./routes/openapi.ts";
import { pageRoutes, routableUrl } from "./routes/page.ts";
import { parseBodies } from "./routes/parsing.ts";
import { refuseUnreadable, sendProblem } from "./routes/problem.ts";
import { enforceSchemas } from "./routes/schemas.ts";
import { viewRoutes } from "./routes/view-routes.ts";
import type { State } from "./state/state.ts";
import type { Storage } from "./storage/storage.ts";

export interface AppParts {
  storage: Storage;
  rootName: string;
  state: State;
  site: Site;
  admission: Admission;
  logLevel: LogLevel;
  /** The memory budget of cached listings. */
  cacheBytes?: number;
  /** The built client. Without it only the API is served. */
  clientDir?: string;
}

/** Builds the app without listening. Closing it stops what it made, and leaves the storage and the state open. */
export async function buildApp(parts: AppParts): Promise<FastifyInstance> {
  const { site, admission, clientDir } = parts;
  const app = createServer(parts);
  const listings = new Listings({ budgetBytes: parts.cacheBytes });
  const changes = new Changes({ state: parts.state, storage: parts.storage, listings, log: app.log });
  app.addHook("onReady", async () => changes.start());
  app.addHook("onClose", async () => {
    await changes.close();
    await listings.close();
  });

  async function admittedRoutes(api: Api) {
    api.decorateRequest("view");
    api.addHook("onRequest", async (request) => {
      request.view = admission.viewFor(request.headers);
    });
    infoRoutes(api, parts);
    viewRoutes(api, { site, state: parts.state, listings, changes });
  }

  async function apiRoutes(api: Api) {
    await describeRoutes(api, site.basePath);
    healthRoutes(api);
    await api.register(admittedRoutes);
    await api.register(openapiRoutes);
  }

  app.register(apiRoutes, { prefix: `${site.basePath}/api` });
  if (clientDir) app.register(pageRoutes, { prefix: site.basePath, clientDir, site, admission });
  await app.ready();
  return app;
}

/** A server without routes, set up with what holds for every request. */
function createServer({ site, logLevel }: AppParts): FastifyInstance {
  const app = fastify({
    logger: loggerOptions(logLevel),
    logController: new RequestLog(),
    bodyLimit: LIMITS.bodyBytes,
    http: { maxHeaderSize: LIMITS.headerBytes },
    routerOptions: { querystringParser: decodeQuery },
    rewriteUrl: (request) => routableUrl(request.url ?? "/", site.basePath),
    frameworkErrors: sendProblem,
    clientErrorHandler: refuseUnreadable,
    return503OnClosing: false,
    // A start that is slow, as when there are jobs to take over, is not one that has failed.
    pluginTimeout: 0,
  });
  watchConnections(app);
  parseBodies(app);
  enforceSchemas(app);
  app.addHook("onRequest", async (request, reply) => {
    reply.headers(DEFAULT_HEADERS);
    refuseForeign(site, request.method, request.headers);
  });
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler((request) => {
    const hint = `The page is at ${site.basePath}/ and the API is described at ${site.basePath}/api/docs.`;
    throw new TreelineError("not_found", `Nothing answers ${request.method} at this address. ${hint}`);
  });
  return app;
}
