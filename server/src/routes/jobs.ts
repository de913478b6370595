import { IdParams, Job, JobRows, JobRowsQuery, Jobs, JobsQuery, StartOptions } from "@treeline/shared/api";
import type { Changes } from "../changes/changes.ts";
import type { Api } from "./api.ts";

const LIST = { summary: "List jobs, newest first", querystring: JobsQuery, response: { 200: Jobs } };

const ONE = { summary: "Look up a job", params: IdParams, response: { 200: Job } };

const ROWS = {
  summary: "Read the result of each row of a job",
  params: IdParams,
  querystring: JobRowsQuery,
  response: { 200: JobRows },
};

const CANCEL = {
  summary: "Cancel a job",
  description: "Rows that are done stay done. Each other entry stays as it was.",
  params: IdParams,
  response: { 202: Job },
};

const UNDO = {
  summary: "Undo a job that has ended",
  description: "Answers with the new job. Refused if a row cannot be undone, unless `skipConflicts` is set.",
  params: IdParams,
  body: StartOptions,
  response: { 202: Job },
};

export function jobRoutes(api: Api, { jobs }: Changes): void {
  api.get("/jobs", { schema: LIST }, async ({ view, query }) => ({ jobs: await jobs.list(view, query) }));
  api.get("/jobs/:id", { schema: ONE }, ({ view, params }) => jobs.get(view, params.id));
  api.get("/jobs/:id/rows", { schema: ROWS }, ({ view, params, query }) => jobs.rows(view, params.id, query));
  api.post("/jobs/:id/cancel", { schema: CANCEL }, async ({ view, params }, reply) =>
    reply.code(202).send(await jobs.cancel(view, params.id)),
  );
  api.post("/jobs/:id/undo", { schema: UNDO }, async (request, reply) =>
    reply.code(202).send(await jobs.undo(request, request.params.id, request.body?.skipConflicts ?? false)),
  );
}
