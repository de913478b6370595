import { TreelineError } from "@treeline/shared/error";
import type { FastifyInstance, FastifyRequest } from "fastify";

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** Bodies are JSON unless a route adds another type. An empty one counts as none, whatever type it claims. */
export function parseBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("application/json", { parseAs: "buffer" }, async (_: FastifyRequest, body: Buffer) =>
    body.length === 0 ? undefined : parseJson(body),
  );
  app.addContentTypeParser("*", { parseAs: "buffer" }, async (_: FastifyRequest, body: Buffer) => {
    if (body.length === 0) return undefined;
    throw new TreelineError("invalid_input", 'Send the body as JSON, with "Content-Type: application/json".');
  });
}

function parseJson(body: Buffer): unknown {
  try {
    // Decoding loosely would turn a stray byte into U+FFFD, and so into another name.
    return JSON.parse(UTF8.decode(body));
  } catch (error) {
    const detail =
      error instanceof SyntaxError
        ? `The body is not valid JSON: ${error.message}.`
        : 'The body is not valid UTF-8. Write a byte such as E9 in a name as "\\udce9".';
    throw new TreelineError("invalid_input", detail);
  }
}
