import { PassThrough } from "node:stream";
import { EVENT_LIMITS, EventsRequest, FolderEvent } from "@treeline/shared/api";
import type { FastifySchema } from "fastify";
import { Watches } from "../live/watches.ts";
import type { Api } from "./api.ts";
import type { Services } from "./services.ts";

const NDJSON_TYPE = "application/x-ndjson";
/** A client that is this far behind has stopped reading. */
const MAX_UNSENT_BYTES = 2 * 1024 * 1024;

const STREAM: FastifySchema = {
  summary: "Hear when folders change",
  description:
    "The answer stays open. It ends when a folder goes away or the server stops: ask again, of any server, and compare the versions.",
  response: { 200: { description: "One line for each event", content: { [NDJSON_TYPE]: { schema: FolderEvent } } } },
};

export function eventRoutes(api: Api, { listings }: Services): void {
  const watches = new Watches(listings, (error) => api.log.error({ err: error }, "A folder is no longer watched."));
  const streams = new Set<PassThrough>();
  api.addHook("preClose", async () => {
    for (const lines of streams) lines.end();
  });

  api.post("/events", { schema: { ...STREAM, body: EventsRequest } }, ({ view, body, closed }, reply) => {
    closed.throwIfAborted();
    const lines = new PassThrough();
    const send = (line: string) => {
      if (lines.writableLength > MAX_UNSENT_BYTES) reply.raw.destroy();
      else if (lines.writable) lines.write(`${line}\n`);
    };
    const unsubscribe = watches.subscribe(view, body.paths, (event) => {
      send(JSON.stringify(event));
      // A view does not follow its own folder through a rename, but the next request's will.
      if (event.event === "changed" && event.version === null) lines.end();
    });
    const heartbeat = setInterval(send, EVENT_LIMITS.heartbeatMs, "");
    const stop = () => {
      unsubscribe();
      clearInterval(heartbeat);
      streams.delete(lines);
      lines.end();
    };
    streams.add(lines);
    closed.addEventListener("abort", stop);
    reply.raw.once("close", stop);
    send("");
    // nginx would hold lines back until its buffer is full, and a connection that is kept would delay a shutdown.
    reply.type(NDJSON_TYPE).headers({ "x-accel-buffering": "no", connection: "close" }).send(lines);
  });
}
