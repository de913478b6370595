import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fastifyStatic } from "@fastify/static";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { withoutToken } from "../access/access-token.ts";
import { pageHeaders } from "../access/browser-policy.ts";
import type { Gate } from "../access/gate.ts";
import type { Site } from "../access/site.ts";
import { lockedPage } from "./locked-page.ts";

interface PageParts {
  /** The built client. */
  clientDir: string;
  site: Site;
  gate: Gate;
}

type PageRequest = FastifyRequest<{ Querystring: { token?: string | string[] } }>;

/** The client's page, at every address that it can show, and its assets. The assets hold no secret and need no token. */
export async function pageRoutes(app: FastifyInstance, { clientDir, site, gate }: PageParts): Promise<void> {
  const template = await readFile(join(clientDir, "index.html"), "utf8");

  function sendPage(request: PageRequest, reply: FastifyReply) {
    const offered = request.query.token?.toString().trim();
    if (gate.token?.matches(offered)) {
      return reply.header("set-cookie", gate.token.cookieFor(site)).redirect(withoutToken(request.originalUrl), 303);
    }
    const nonce = randomBytes(16).toString("base64");
    reply.headers(pageHeaders(nonce)).type("text/html; charset=utf-8");
    if (!gate.admits(request.headers)) return reply.code(401).send(lockedPage(nonce, offered !== undefined));
    // Libraries that add a style element look for the nonce in this meta element.
    const head = `<base href="${site.basePath}/"><meta property="csp-nonce" nonce="${nonce}">`;
    return reply.send(template.replace(/<base href="\/"\s*\/?>/, head));
  }

  for (const url of ["/", "/browse", "/browse/"]) app.get(url, sendPage);

  await app.register(fastifyStatic, {
    root: clientDir,
    wildcard: false,
    globIgnore: ["index.html", "**/*.{br,gz}"],
    preCompressed: true,
    cacheControl: false,
    setHeaders(response, path) {
      // Vite puts a hash of the content in the name of everything under assets/.
      const isHashed = path.startsWith(join(clientDir, "assets"));
      response.setHeader("cache-control", isHashed ? "public, max-age=31536000, immutable" : "no-cache");
    },
  });
}

/** Hides what follows `/browse/` from the router, which refuses bytes that are not UTF-8. Only the client reads it. */
export function routableUrl(url: string, basePath: string): string {
  const prefix = `${basePath}/browse/`;
  return url.startsWith(prefix) ? url.replace(/^[^?]*/, prefix) : url;
}
