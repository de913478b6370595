import { spawn } from "node:child_process";
import { ROOT } from "./workspace.mjs";

/**
 * Runs one step of `npm test` and resolves to whether it succeeded. Steps overlap, so unless one is `live` its output
 * is held back, and shown only if it fails.
 */
export async function runStep(title, program, args, { env, live = false } = {}) {
  const started = Date.now();
  if (live) console.log(`\n${title}`);
  const output = live ? "inherit" : "pipe";
  const child = spawn(program, args, { cwd: ROOT, env: { ...process.env, ...env }, stdio: ["ignore", output, output] });
  const stop = () => child.kill("SIGINT");
  process.once("exit", stop);
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => chunks.push(chunk));
  child.on("error", (error) => console.log(error.message));
  const succeeded = await new Promise((resolve) => child.on("close", (code) => resolve(code === 0)));
  process.off("exit", stop);
  if (!succeeded) process.stdout.write(Buffer.concat(chunks));
  console.log(`${succeeded ? "ok    " : "FAILED"} ${title} (${Math.round((Date.now() - started) / 1000)} s)`);
  return succeeded;
}
