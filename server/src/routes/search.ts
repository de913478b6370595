import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { GlobLine, GlobQuery } from "@treeline/shared/api";
import type { FastifyReply, FastifySchema } from "fastify";
import { Gate } from "../listing/gate.ts";
import { globLines } from "../search/glob-lines.ts";
import { search } from "../search/search.ts";
import type { Api } from "./api.ts";
import { toProblem } from "./problem.ts";

const NDJSON_TYPE = "application/x-ndjson";
const SEARCHES_AT_ONCE = 16;

const STREAM: FastifySchema = {
  response: {
    200: {
      description: "One line for each match, then `done`, or `error` if the search broke off",
      content: { [NDJSON_TYPE]: { schema: GlobLine } },
    },
  },
};

export function searchRoutes(api: Api): void {
  const searches = new Gate(SEARCHES_AT_ONCE, "searches");
  const schema = { ...STREAM, summary: "Search below a folder by glob", querystring: GlobQuery };
  api.get("/glob", { schema, exposeHeadRoute: false }, ({ view, query, closed }, reply) =>
    searches.run(() => sendLines(reply, globLines(search(view, query, closed))), closed),
  );
}

/** Takes lines only as fast as the client reads. A failure before the first is an ordinary error reply. */
async function sendLines(reply: FastifyReply, lines: AsyncGenerator<string, void>): Promise<void> {
  const first = await lines.next();

  async function* body() {
    try {
      yield first.value ?? "";
      yield* lines;
    } catch (error) {
      if (reply.request.closed.aborted) return;
      const problem = toProblem(error);
      reply.log[problem.code === "internal" ? "error" : "warn"]({ err: error }, problem.detail);
      yield `${JSON.stringify({ error: problem })}\n`;
    }
  }

  // nginx would otherwise hold lines back until its buffer is full.
  reply.type(NDJSON_TYPE).header("x-accel-buffering", "no");
  reply.send(Readable.from(body(), { objectMode: false }));
  // Awaiting the reply itself would hang when the client leaves early, which is no failure of ours.
  await finished(reply.raw).catch(() => {});
  await lines.return();
}
