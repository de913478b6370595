import { spawn } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const REPOSITORY = fileURLToPath(new URL("../../../", import.meta.url));
export const BUILT_COMMAND = [process.execPath, resolve(REPOSITORY, process.env.TREELINE_DIST ?? "dist", "cli.js")];

interface ProcessOptions {
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** All of its standard input. */
  input?: string;
  /** The program and its first arguments. By default the built command in `$TREELINE_DIST` or `dist`. */
  command?: string[];
}

export type Treeline = Awaited<ReturnType<typeof startTreeline>>;

/** Runs the real command until it answers. Unless told otherwise it takes a free port and a temporary state folder. */
export async function startTreeline(args: string[], options: ProcessOptions = {}) {
  const { child, output, exited } = await launch(args, options);
  const link = await new Promise<string>((resolveLink, reject) => {
    child.stdout.on("data", () => {
      const printed = /(http:\/\/\S+)\s/.exec(output.stdout)?.[1];
      if (printed) resolveLink(printed);
    });
    exited.then((code) => reject(new Error(`Treeline ended with ${code} before it answered:\n${output.stderr}`)));
  });
  const end = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return exited;
  };
  return {
    /** With the base path, and without a trailing slash or a token. */
    url: link.replace(/\/?(\?.*)?$/, ""),
    /** As it was printed. */
    link,
    pid: child.pid as number,
    /** All that it has written so far. */
    output,
    /** Resolves to the exit code. */
    stop: (signal: NodeJS.Signals = "SIGTERM") => end(signal),
    kill: () => end("SIGKILL"),
  };
}

/** Runs the real command to its end. */
export async function runTreeline(args: string[], options: ProcessOptions = {}) {
  const { output, exited } = await launch(args, options);
  return { code: await exited, ...output };
}

async function launch(args: string[], { env, cwd, input, command = BUILT_COMMAND }: ProcessOptions) {
  const stateHome = await mkdtemp(join(tmpdir(), "treeline-state-"));
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("TREELINE_"));
  const [program = "", ...leading] = command;
  const child = spawn(program, [...leading, ...args], {
    cwd,
    env: {
      ...Object.fromEntries(inherited),
      TREELINE_PORT: "0",
      XDG_STATE_HOME: stateHome,
      AWS_EC2_METADATA_DISABLED: "true",
      ...env,
    },
    stdio: "pipe",
  });
  // The command may end without reading it.
  child.stdin.on("error", () => {}).end(input);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const killChild = () => child.kill("SIGKILL");
  process.once("exit", killChild);
  const exited = new Promise<number | null>((resolveCode) => child.once("close", resolveCode)).finally(() => {
    process.off("exit", killChild);
    return rm(stateHome, { recursive: true, force: true });
  });
  return { child, output, exited };
}
