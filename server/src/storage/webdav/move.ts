import { isWithin, nameOf, nameProblem, parentOf, type RootedPath } from "@treeline/shared/path";
import { failure } from "../failure.ts";
import { type Call, callFailure } from "../http/call.ts";
import type { Reply } from "../http/connections.ts";
import type { RenameOptions } from "../storage.ts";
import type { DavServer } from "./dav-server.ts";
import { type Resource, readMultistatus, segmentsOf } from "./multistatus.ts";
import { statPath } from "./propfind.ts";
import { describeStatus, refusal } from "./refusal.ts";

/** The protocol has no limit, but the file system behind nearly every server has this one. */
export const MAX_NAME_BYTES = 255;

export async function move(server: DavServer, from: RootedPath, to: RootedPath, expected: RenameOptions["expected"]) {
  const call = { operation: "rename", path: from };
  if (from === "/" || to === "/") throw callFailure(call, "invalid_input", "The root cannot be renamed or replaced.");
  if (from !== to && isWithin(to, from)) throw callFailure(call, "invalid_input", "A folder cannot go into itself.");
  const problem = nameProblem(nameOf(to), MAX_NAME_BYTES);
  if (problem) throw callFailure(call, "invalid_input", problem);

  // The look at the target guards against a server that takes no notice of Overwrite. Both looks also leave a socket
  // that has just worked and a sign-in that is fresh, for the one request that cannot be repeated.
  const [source, target] = await Promise.all([statPath(server, call, from), statPath(server, call, to)]);
  if (!source) throw failure("not_found", "rename", from);
  if (source.kind !== expected.kind || ![null, source.identity].includes(expected.identity)) {
    throw failure("stale", "rename", from);
  }
  if (target) throw failure("exists", "rename", to);
  if (parentOf(to) !== parentOf(from)) await requireFolder(server, call, parentOf(to));

  const isFolder = source.kind === "directory";
  const reply = await server.send(call, {
    method: "MOVE",
    target: server.targetOf(call, from, isFolder),
    headers: { destination: server.origin + server.targetOf(call, to, isFolder), overwrite: "F" },
  });
  if (reply.status === 207) return checkMembers(call, reply);
  if ([200, 201, 204].includes(reply.status)) return reply.discard();
  const error = refusal(call, reply);
  if (reply.status === 412) throw failure("exists", "rename", to);
  if (reply.status === 405) throw failure("forbidden", "rename", from);
  if (reply.status === 409) throw callFailure(call, "conflict", `The WebDAV server cannot make "${nameOf(to)}" here.`);
  throw error;
}

async function requireFolder(server: DavServer, call: Call, folder: RootedPath): Promise<void> {
  const stat = await statPath(server, call, folder);
  if (stat?.kind !== "directory") throw failure(stat ? "not_a_directory" : "not_found", "rename", folder);
}

/** A 207 is no success: it lists what could not be moved. */
async function checkMembers(call: Call, reply: Reply): Promise<void> {
  const failed: Resource[] = [];
  for await (const batch of readMultistatus(call, reply.body)) {
    failed.push(...batch.filter(({ status = 200 }) => status >= 300));
  }
  // A 424 only says that something else failed.
  const cause = failed.find(({ status }) => status !== 424) ?? failed[0];
  if (!cause) return;
  const name = segmentsOf(cause.href, "/").at(-1) ?? nameOf(call.path);
  const problem = `The WebDAV server could not move "${name}": ${describeStatus(cause.status ?? 0)}.`;
  const code = cause.status === 507 ? "no_space" : cause.status === 403 ? "forbidden" : "conflict";
  throw callFailure(call, code, `${problem} Look under both names, since it may have moved the rest.`);
}
