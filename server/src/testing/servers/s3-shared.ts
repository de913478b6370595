import { inject } from "vitest";

/** The port of the run's one S3 server. Each test makes a bucket of its own there. */
export async function sharedS3Port(): Promise<number> {
  const reply = await fetch(inject("s3Desk"));
  if (!reply.ok) throw new Error(await reply.text());
  return Number(await reply.text());
}
