import type { GlobLine } from "@treeline/shared/api";
import { apiUrl, timeRequest } from "./http.ts";

/** Searches the whole root. The paths are relative to it, as the peers print them. */
export async function timeGlob(server: { url: string }, pattern: string) {
  const answer = await timeRequest(apiUrl(server, "glob", { path: "/", pattern }));
  const lines = answer.lines<GlobLine>();
  const last = lines.at(-1);
  if (!last || !("done" in last)) throw new Error(`The search broke off: ${JSON.stringify(last)}`);
  const paths = lines.flatMap((line) => ("path" in line ? [line.path.slice(1)] : []));
  return { ms: answer.ms, firstMatchMs: answer.msUntil('"path"'), paths };
}
