import { mkdir, readFile, writeFile } from "node:fs/promises";
import { userInfo } from "node:os";
import { join } from "node:path";
import { type LaunchedServer, launchServer } from "./launch.ts";

export interface SftpServer extends LaunchedServer {
  readonly user: string;
  /** The host folder that `location` serves. */
  readonly root: string;
  readonly location: string;
  /** An empty home and no agent, so that nothing of the real user's is read. */
  readonly env: { HOME: string; SSH_AUTH_SOCK: string };
  readonly identity: string;
  readonly knownHosts: string;
  /** The location of any host folder, optionally through a proxy's port. */
  locationOf(folder: string, port?: number): string;
}

/** `settings` are lines for `sshd_config`. */
export async function startSftpServer(settings: string[] = []): Promise<SftpServer> {
  const server = await launchServer("sftp", { env: { SSHD_SETTINGS: settings.join("\n") } });
  const [root, home, identity, knownHosts] = ["files", "home", "id", "known_hosts"].map((name) =>
    join(server.dir, name),
  ) as [string, string, string, string];
  await Promise.all([mkdir(root), mkdir(home)]);
  await writeFile(knownHosts, `[127.0.0.1]:* ${await readFile(join(server.dir, "host.pub"), "utf8")}`);
  const user = userInfo().username;
  const locationOf = (folder: string, port = server.port) =>
    `sftp://${user}@127.0.0.1:${port}${encodeURI(folder)}?identity=${identity}&knownHosts=${knownHosts}`;
  const env = { HOME: home, SSH_AUTH_SOCK: "" };
  return { ...server, user, root, location: locationOf(root), env, identity, knownHosts, locationOf };
}
