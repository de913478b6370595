import { setTimeout as sleep } from "node:timers/promises";
import { Readiness } from "@treeline/shared/api";
import type { State } from "../state/state.ts";
import type { Api } from "./api.ts";

const PATIENCE_MS = 2000;

const READY = {
  summary: "Check that the server should be sent requests",
  description: "Storage is not asked: every server has the same, and one dead location leaves the others usable.",
  security: [],
  response: { 200: Readiness, 503: Readiness },
};

export function readinessRoutes(api: Api, { state, stopping }: { state: State; stopping?: AbortSignal }): void {
  // Anyone may ask, so all who ask at once share one question to the database.
  let asking: Promise<boolean> | undefined;
  function isAnswering(): Promise<boolean> {
    asking ??= state.db
      .selectFrom("migrations")
      .select("version")
      .execute()
      .then(Boolean, () => false)
      .finally(() => (asking = undefined));
    return Promise.race([asking, sleep(PATIENCE_MS, false, { ref: false })]);
  }

  api.get("/ready", { schema: READY }, async (_, reply) => {
    const status = stopping?.aborted ? "stopping" : (await isAnswering()) ? "ready" : "no_database";
    return reply.code(status === "ready" ? 200 : 503).send({ status });
  });
}
