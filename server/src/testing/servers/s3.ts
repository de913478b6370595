import { launchServer } from "./launch.ts";
import { makeBucket, S3_ENV } from "./s3-bucket.ts";

/** Starts Ceph, which takes a while, with one bucket. Under vitest, use `sharedS3Port` instead. */
export async function startS3Server() {
  const server = await launchServer("s3", { ports: 2 });
  return { ...server, ...(await makeBucket(server.port)), env: S3_ENV };
}
