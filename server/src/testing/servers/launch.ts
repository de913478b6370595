import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, readFile, realpath, rm } from "node:fs/promises";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort } from "./ports.ts";

export interface LaunchedServer {
  /** The server's own folder, removed when it stops. */
  readonly dir: string;
  readonly port: number;
  readonly pid: number;
  /** What the script printed after "ready". */
  readonly address: string;
  stop(): Promise<void>;
}

interface LaunchOptions {
  /** How many consecutive ports the script takes. */
  ports?: number;
  env?: Record<string, string>;
  prepare?(dir: string, port: number): Promise<void> | void;
}

// Ends the script once its standard input closes, so that it does not outlive a test run that was killed.
const WITH_LIFELINE = 'exec 3<&0; (read -r -u 3; kill $$) >/dev/null 2>&1 & exec bash "$@" </dev/null 3<&-';

/** Runs `NAME.sh DIR PORT` from this folder, and waits until it has printed "ready ADDRESS" and accepts connections. */
export async function launchServer(name: string, options: LaunchOptions = {}): Promise<LaunchedServer> {
  const dir = await realpath(await mkdtemp(join(tmpdir(), `treeline-${name}-`)));
  const port = await freePort(options.ports);
  await options.prepare?.(dir, port);
  const script = fileURLToPath(new URL(`./${name}.sh`, import.meta.url));
  const child = spawn("bash", ["-c", WITH_LIFELINE, name, script, dir, String(port)], {
    detached: true,
    env: { ...process.env, ...options.env },
  });
  await once(child, "spawn");
  const pid = child.pid as number;
  const exited = once(child, "exit");
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));

  async function stop(): Promise<void> {
    child.kill("SIGTERM");
    await Promise.race([exited, sleep(10_000, undefined, { ref: false })]);
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // Nothing was left in the script's process group.
    }
    await rm(dir, { recursive: true, force: true, maxRetries: 5 });
  }

  for await (const line of createInterface({ input: child.stdout })) {
    if (!line.startsWith("ready ")) continue;
    while (isRunning() && !(await accepts(port))) await sleep(20);
    if (isRunning()) return { dir, port, pid, address: line.slice("ready ".length), stop };
    break;
  }
  const logs = await logTails(dir);
  await stop();
  throw new Error(`The ${name} server did not start.\n${errors}${logs}`);
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => {
      socket.destroy();
      resolve(true);
    });
    socket.on("error", () => resolve(false));
  });
}

async function logTails(dir: string): Promise<string> {
  const logs = (await readdir(dir)).filter((file) => file.endsWith(".log"));
  const tails = logs.map(async (file) => `${file}:\n${(await readFile(join(dir, file), "utf8")).slice(-2000)}`);
  return (await Promise.all(tails)).join("\n");
}
