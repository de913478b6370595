import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { type Tree, writeTree } from "../tree.ts";
import { launchServer } from "./launch.ts";

export type WebdavServer = Awaited<ReturnType<typeof startWebdavServer>>;

export async function startWebdavServer() {
  const server = await launchServer("webdav", { ports: 2 });
  const files = join(server.dir, "files");

  /** A new folder on the server, which a test can also reach as a host folder. */
  function makeFolder() {
    const root = mkdtempSync(join(files, "root-"));
    const seed = (tree: Tree) => {
      writeTree(root, tree);
      // Apache gives up root, and has to be able to rename what the test made.
      if (process.getuid?.() === 0) execFileSync("chown", ["-R", "www-data", root]);
    };
    seed({});
    const name = basename(root);
    return { root, name, seed, location: `dav://test@127.0.0.1:${server.port}/dav/${name}` };
  }

  return {
    ...server,
    ...makeFolder(),
    env: { TREELINE_DAV_PASSWORD: "testsecret" },
    tlsPort: server.port + 1,
    ca: join(server.dir, "ca.pem"),
    makeFolder,
  };
}
