import type { FastifyInstance, FastifyRequest, FastifyServerOptions, LogLevel } from "fastify";
import { withoutToken } from "../access/access-token.ts";

/** One JSON object a line, on standard error. A request appears without its headers, and without a token. */
export function loggerOptions(level: LogLevel): FastifyServerOptions["logger"] {
  return {
    level,
    stream: process.stderr,
    base: { pid: process.pid },
    timestamp: () => `,"time":"${new Date().toISOString()}"`,
    formatters: { level: (label) => ({ level: label }) },
    serializers: {
      req: ({ method, originalUrl, ip }: FastifyRequest) => ({ method, url: withoutToken(originalUrl), ip }),
    },
  };
}

/** Every request is logged at the level `debug`. */
export function logRequests(app: FastifyInstance): void {
  app.addHook("onResponse", (request, reply, done) => {
    request.log.debug({ req: request, status: reply.statusCode, ms: Math.round(reply.elapsedTime) }, "Answered");
    done();
  });
}
