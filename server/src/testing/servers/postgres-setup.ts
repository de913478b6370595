import type { TestProject } from "vitest/node";
import { startPostgres } from "./postgres.ts";

/** The global setup of the project that runs tests again on PostgreSQL. */
export default async function setup(project: TestProject) {
  const server = await startPostgres();
  project.provide("postgres", server.address);
  return () => server.stop();
}

declare module "vitest" {
  interface ProvidedContext {
    postgres: string | undefined;
  }
}
