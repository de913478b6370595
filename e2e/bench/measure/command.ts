import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

// The shell takes the time, so that a peer is not charged for the start of the shell or for Node's fork.
const TIMED = 'set -eo pipefail; started=$EPOCHREALTIME; eval "$0"; echo "\n$started $EPOCHREALTIME"';

interface CommandOptions {
  readonly cwd?: string;
  /** Hands paths to the command line, which then needs no quoting. */
  readonly env?: Readonly<Record<string, string>>;
}

/** Runs a bash command line, and gives its time and the lines that it printed. Throws if it fails. */
export async function timeCommand(commandLine: string, { cwd, env }: CommandOptions = {}) {
  const child = spawn("bash", ["-c", TIMED, commandLine], {
    cwd,
    env: { ...process.env, LC_ALL: "C", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [output, errors, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  if (code !== 0) throw new Error(`This ended with ${code}: ${commandLine}\n${errors.slice(-2000)}`);
  const lines = output.split("\n").filter(Boolean);
  const [started = 0, ended = 0] = (lines.pop() ?? "").split(" ").map(Number);
  return { ms: (ended - started) * 1000, lines };
}
