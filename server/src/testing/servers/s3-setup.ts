import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { TestProject } from "vitest/node";
import { startS3Server } from "./s3.ts";

/** Vitest's global setup. Ceph is slow to start, so a run has one, which starts when a test first asks for its port. */
export default async function setup(project: TestProject) {
  let starting: ReturnType<typeof startS3Server> | undefined;
  const desk = createServer((_, response) => {
    starting ??= startS3Server();
    starting.then(
      ({ port }) => response.end(String(port)),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  await once(desk.listen(0, "127.0.0.1"), "listening");
  project.provide("s3Desk", `http://127.0.0.1:${(desk.address() as AddressInfo).port}/`);
  return async () => {
    desk.close();
    await (await starting?.catch(() => undefined))?.stop();
  };
}

declare module "vitest" {
  interface ProvidedContext {
    s3Desk: string;
  }
}
