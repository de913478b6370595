import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type FastifyStaticOptions, fastifyStatic } from "@fastify/static";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { withoutToken } from "../access/access-token.ts";
import type { Admission } from "../access/admission.ts";
import { pageHeaders } from "../access/browser-policy.ts";
import type { Site } from "../access/site.ts";
import { lockedPage } from "./locked-page.ts";

interface PageParts {
  /** The built client. */
  clientDir: string;
  site: Site;
  admission: Admission;
}

type PageRequest = FastifyRequest<{ Querystring: { token?: string | string[] } }>;

/** The client's page, at every address that it can show, and its assets. The assets hold no secret and need no token. */
export async function pageRoutes(app: FastifyInstance, { clientDir, site, admission }: PageParts): Promise<void> {
  const template = await readFile(join(clientDir, "index.html"), "utf8");

  function sendPage(request: PageRequest, reply: FastifyReply) {
    const offered = request.query.token?.toString().trim();
    if (admission.token?.matches(offered)) {
      return reply
        .header("set-cookie", admission.token.cookieFor(site))
        .redirect(withoutToken(request.originalUrl), 303);
    }
    const nonce = randomBytes(16).toString("base64");
    reply.headers(pageHeaders(nonce)).type("text/html; charset=utf-8");
    if (!admission.admits(request.headers)) return reply.code(401).send(lockedPage(nonce, offered !== undefined));
    // Libraries that add a style element look for the nonce in this meta element.
    const head = `<base href="${site.basePath}/"><meta property="csp-nonce" nonce="${nonce}">`;
    return reply.send(template.replace(/<base href="\/"\s*\/?>/, head));
  }

  for (const url of ["/", "/browse", "/browse/"]) app.get(url, sendPage);

  const files = {
    preCompressed: true,
    decorateReply: false,
    setHeaders: (response) => response.setHeader("vary", "accept-encoding"),
  } satisfies Partial<FastifyStaticOptions>;
  // Vite puts a hash of the content in the name of everything under assets/.
  app.register(fastifyStatic, {
    ...files,
    root: join(clientDir, "assets"),
    prefix: "/assets/",
    maxAge: "1y",
    immutable: true,
  });
  app.register(fastifyStatic, {
    ...files,
    root: clientDir,
    wildcard: false,
    globIgnore: ["index.html", "assets/**", "**/*.{br,gz}"],
  });
}

/** Hides what follows `/browse/` from the router, which refuses bytes that are not UTF-8. Only the client reads it. */
export function routableUrl(url: string, basePath: string): string {
  const prefix = `${basePath}/browse/`;
  return url.startsWith(prefix) ? url.replace(/^[^?]*/, prefix) : url;
}
