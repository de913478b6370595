import { Changed, SaveQuery } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import type { Api } from "./api.ts";
import type { Services } from "./services.ts";

const SAVE = {
  summary: "Write a file",
  description:
    "The body is the content, of any type, with a `Content-Length`. It creates a file, and replaces one only with an `If-Match` that has its `ETag`. The old content goes to the trash.",
  querystring: SaveQuery,
  response: { 200: Changed, 201: Changed },
};

export function saveRoutes(api: Api, { changes }: Services): void {
  api.register(async (scope: Api) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", (_request, _body, done) => done(null));
    scope.put("/content", { schema: SAVE }, async (request, reply) => {
      const { headers, query, raw } = request;
      if (headers["transfer-encoding"])
        throw new TreelineError("invalid_input", 'Send a "Content-Length" with the file.');
      const { isNew, etag, ...changed } = await changes.files.save(request, query.path, {
        // Destroying the request would take the connection with it, and a refusal could not be sent.
        content: raw.iterator({ destroyOnReturn: false }),
        size: Number(headers["content-length"] ?? 0),
        ifMatch: headers["if-match"],
      });
      return reply
        .code(isNew ? 201 : 200)
        .header("etag", etag)
        .send(changed);
    });
  });
}
