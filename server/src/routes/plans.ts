import { Readable } from "node:stream";
import {
  IdParams,
  Job,
  MappingExportQuery,
  MappingFileQuery,
  Plan,
  PlanRequest,
  PlanRows,
  PlanRowsQuery,
  Renamed,
  RenameRequest,
  StartOptions,
} from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { LIMITS } from "@treeline/shared/limits";
import { ROOT } from "@treeline/shared/path";
import type { FastifyRequest } from "fastify";
import * as z from "zod/mini";
import type { Changes } from "../changes/changes.ts";
import type { Api } from "./api.ts";
import { contentDisposition } from "./download.ts";

const RENAME = {
  summary: "Rename one entry",
  description: "Never replaces. Answers 202, without `entry`, if the work takes long.",
  body: RenameRequest,
  response: { 200: Renamed, 202: Renamed },
};

const CREATE = {
  summary: "Plan a change",
  description: "Touches nothing. A `text/csv` body is a mapping file, whose paths count from the `path` in the query.",
  querystring: MappingFileQuery,
  body: { content: { "application/json": { schema: PlanRequest }, "text/csv": { schema: z.unknown() } } },
  response: { 201: Plan },
};

const ROWS = {
  summary: "Read a plan's rows",
  params: IdParams,
  querystring: PlanRowsQuery,
  response: { 200: PlanRows },
};

const EXPORT = {
  summary: "Export a plan as a mapping file",
  params: IdParams,
  querystring: MappingExportQuery,
  response: { 200: { description: "The mapping file", content: { "text/csv": { schema: z.unknown() } } } },
};

const REMOVE = { summary: "Forget a plan", params: IdParams, response: { 204: z.undefined() } };

const APPLY = {
  summary: "Run a plan as a job",
  description: "Refused if a row is a conflict, unless `skipConflicts` is set. Applying twice gives the same job.",
  params: IdParams,
  body: StartOptions,
  response: { 202: Job },
};

export function planRoutes(api: Api, changes: Changes): void {
  api.post("/rename", { schema: RENAME }, async ({ view, body, closed }, reply) => {
    const renamed = await changes.rename(view, body, closed);
    return reply.code(renamed.entry ? 200 : 202).send(renamed);
  });

  api.register(async (scope: Api) => {
    scope.addContentTypeParser("text/csv", { parseAs: "buffer" }, async (_: FastifyRequest, body: Buffer) => body);
    scope.post("/plans", { schema: CREATE, bodyLimit: LIMITS.planBodyBytes }, async (request, reply) => {
      const { view, query, closed } = request;
      // The provider cannot type a body that has a schema for each content type.
      const body = request.body as PlanRequest | Uint8Array | undefined;
      if (!body) throw new TreelineError("invalid_input", "Send the plan as JSON, or a mapping file as text/csv.");
      const plan =
        body instanceof Uint8Array ? changes.planFromFile(view, body, query, closed) : changes.plan(view, body, closed);
      return reply.code(201).send(await plan);
    });
  });

  api.get("/plans/:id/rows", { schema: ROWS }, ({ view, params, query }) => changes.planRows(view, params.id, query));

  api.get("/plans/:id/mapping", { schema: EXPORT }, async ({ view, params, query }, reply) => {
    const lines = await changes.planAsFile(view, params.id, query.path ?? ROOT);
    reply.type("text/csv; charset=utf-8").header("content-disposition", contentDisposition("attachment", "rename.csv"));
    return reply.send(Readable.from(lines, { objectMode: false }));
  });

  api.delete("/plans/:id", { schema: REMOVE }, async ({ view, params }, reply) => {
    await changes.removePlan(view, params.id);
    return reply.code(204).send();
  });

  api.post("/plans/:id/apply", { schema: APPLY }, async ({ view, params, body }, reply) =>
    reply.code(202).send(await changes.apply(view, params.id, body?.skipConflicts ?? false)),
  );
}
