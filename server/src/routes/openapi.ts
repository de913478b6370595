import { fastifySwagger, type SwaggerTransform } from "@fastify/swagger";
import { fastifySwaggerUi } from "@fastify/swagger-ui";
import { Problem } from "@treeline/shared/api";
import type { FastifyInstance } from "fastify";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { pageHeaders } from "../access/browser-policy.ts";
import { VERSION } from "../version.ts";
import { PROBLEM_TYPE } from "./problem.ts";

const DESCRIPTION = `Paths are rooted, as in \`/\` and \`/a/b\`. A name is bytes: in a query each byte is percent-encoded, \
and in JSON a byte that is not valid UTF-8 is the lone surrogate U+DC00 + byte. Times are ISO 8601 in UTC. \
The access token is needed only when the server is started with \`--host\` or \`--public-url\`.`;

/** Collects the routes that are added after it into an OpenAPI document. */
export async function describeRoutes(api: FastifyInstance, basePath: string): Promise<void> {
  await api.register(fastifySwagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "Treeline API", version: VERSION, description: DESCRIPTION },
      servers: [{ url: basePath || "/" }],
      components: { securitySchemes: { accessToken: { type: "http", scheme: "bearer" } } },
      security: [{}, { accessToken: [] }],
    },
    stripBasePath: false,
    transform: (route) => describeRoute({ ...route, url: route.url.slice(basePath.length) }),
  });
}

/** The document, and a page to read it and try it on. */
export async function openapiRoutes(api: FastifyInstance): Promise<void> {
  api.get("/openapi.json", { schema: { hide: true } }, () => api.swagger());
  await api.register(fastifySwaggerUi, {
    routePrefix: "/docs",
    indexPrefix: api.prefix,
    staticCSP: pageHeaders()["content-security-policy"],
    theme: { title: "Treeline API" },
    uiConfig: { layout: "BaseLayout", deepLinking: true },
  });
}

/** Files each route under the first word of its address, and adds the error that all of them can give. */
const describeRoute: SwaggerTransform = (route) => {
  const problem = { description: "An error", content: { [PROBLEM_TYPE]: { schema: Problem } } };
  const answers = route.schema?.response ?? {};
  const schema = { tags: [route.url.split("/")[2] ?? ""], ...route.schema, response: { ...answers, default: problem } };
  return jsonSchemaTransform({ ...route, schema });
};
