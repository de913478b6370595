import { Details, DetailsQuery, TextQuery, TextReading, ThumbnailQuery } from "@treeline/shared/api";
import * as z from "zod/mini";
import { Gate } from "../listing/gate.ts";
import { detailsOf } from "../preview/details.ts";
import { withFile } from "../preview/read-file.ts";
import { readText } from "../preview/read-text.ts";
import { Thumbnails } from "../preview/thumbnails.ts";
import type { Api } from "./api.ts";
import { isCached } from "./download.ts";
import type { Services } from "./services.ts";

const TEXTS_AT_ONCE = 8;

const DETAILS = {
  summary: "Describe an entry",
  description: "Adds its permissions, what it leads to if it is a link, and the storage's free space.",
  querystring: DetailsQuery,
  response: { 200: Details },
};

const THUMBNAIL = {
  summary: "Get a picture scaled down",
  description: "Reads JPEG, PNG, WebP, GIF, TIFF and AVIF. Honours `If-None-Match`.",
  querystring: ThumbnailQuery,
  response: {
    200: { description: "The thumbnail", content: { "image/webp": { schema: z.unknown() } } },
    304: z.undefined(),
  },
};

const READ_TEXT = {
  summary: "Read the start of a file as text",
  querystring: TextQuery,
  response: { 200: TextReading },
};

export function previewRoutes(api: Api, _services: Services): void {
  const thumbnails = new Thumbnails();
  const texts = new Gate(TEXTS_AT_ONCE, "texts");

  api.get("/details", { schema: DETAILS }, ({ view, query, closed }) => detailsOf(view, query.path, closed));

  api.get("/thumbnail", { schema: THUMBNAIL }, async ({ view, query, headers, closed }, reply) => {
    const { etag, thumbnail } = await withFile(view, query.path, closed, async (file) => ({
      etag: `W/${file.etag}`,
      thumbnail: isCached(file, headers) ? undefined : await thumbnails.of(view, file, query, closed),
    }));
    reply.headers({ etag, "cache-control": "private, no-cache" });
    return thumbnail ? reply.type("image/webp").send(thumbnail) : reply.code(304).send();
  });

  api.get("/text", { schema: READ_TEXT }, ({ view, query, closed }) =>
    texts.run(() => readText(view, query, closed), closed),
  );
}
