import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { type SftpServer, startSftpServer } from "../../testing/servers/sftp.ts";
import { hostPath, readTree, tempDir, writeTree } from "../../testing/tree.ts";
import { describeStorage } from "../testing/conformance.ts";
import { openUrl } from "./testing/open.ts";

let server: SftpServer;
beforeAll(async () => {
  server = await startSftpServer();
});
afterAll(() => server.stop());

describeStorage("SFTP on OpenSSH", async () => {
  const root = join(tempDir(), "data");
  mkdirSync(root);
  return {
    storage: await openUrl(server.locationOf(root), server.env),
    seed: (tree) => writeTree(root, tree),
    read: () => readTree(root),
    remove: (path) => rmSync(hostPath(root, path), { recursive: true }),
    secrets: [root, server.dir],
    hostRoot: root,
  };
});
