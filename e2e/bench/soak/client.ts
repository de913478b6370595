import { createHash, randomBytes, randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { ChildrenPage, Job, Plan } from "@treeline/shared/api";

const LONGEST_THOUGHT_MS = 2000;
const UPLOAD_BYTES = 64 * 1024;

export interface Site {
  readonly url: string;
  readonly token: string;
  /** Hears of every answer, by its status and code, or of its absence. */
  count(outcome: string): void;
  /** The checksums of what may be in a file, and of what has to be because the server said so. */
  readonly offered: Set<string>;
  readonly stored: Set<string>;
}

export function checksumOf(content: Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Something that a person would try again. It has been counted. */
class Refusal extends Error {}

/** Works in a folder of its own until told to stop, as a person who shrugs off errors. Wrong content is thrown. */
export async function work(site: Site, folder: string, stop: AbortSignal): Promise<void> {
  async function send(route: string, init: RequestInit = {}) {
    const headers = { authorization: `Bearer ${site.token}`, ...init.headers };
    try {
      const reply = await fetch(`${site.url}/api/${route}`, { ...init, headers });
      const body = Buffer.from(await reply.arrayBuffer());
      const code = /"code":"(\w+)"/.exec(reply.ok ? "" : body.toString())?.[1] ?? "from nginx";
      site.count(reply.ok ? "ok" : `${reply.status} ${code}`);
      if (reply.ok) return { body, headers: reply.headers };
    } catch {
      site.count("broken off");
    }
    throw new Refusal();
  }

  async function ask<T>(route: string, body?: unknown): Promise<T> {
    const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    return JSON.parse((await send(route, body ? post : {})).body.toString());
  }

  const entriesIn = async (path: string) => (await ask<ChildrenPage>(`children?path=${path}`)).entries;
  async function pickIn(path: string): Promise<string> {
    const entries = await entriesIn(path);
    return entries[randomInt(entries.length || 1)]?.path ?? path;
  }

  async function download(): Promise<void> {
    const path = await pickIn(await pickIn(folder));
    if (!site.offered.has(checksumOf((await send(`content?path=${path}`)).body)))
      throw new Error(`${path} is damaged.`);
  }

  async function rotateFolders(): Promise<void> {
    const entries = await entriesIn(folder);
    const mapping = entries.map(({ path }, index) => ({ path, name: entries.at(index - 1)?.name }));
    const plan = await ask<Plan>("plans", { action: "rename", mapping });
    let job = await ask<Job>(`plans/${plan.id}/apply`, {});
    while (!job.finishedAt) job = await sleep(250).then(() => ask<Job>(`jobs/${job.id}`));
  }

  async function upload(): Promise<void> {
    const content = randomBytes(UPLOAD_BYTES);
    site.offered.add(checksumOf(content));
    const begin = { method: "POST", headers: { "upload-length": `${content.length}` } };
    const { headers } = await send(`uploads?path=${await pickIn(folder)}/${newName()}`, begin);
    const route = headers.get("location")?.replace(/.*\/api\//, "") ?? "";
    for (const offset of [0, UPLOAD_BYTES / 2]) {
      const headers = { "upload-offset": `${offset}`, "content-type": "application/offset+octet-stream" };
      await send(route, { method: "PATCH", headers, body: content.subarray(offset, offset + UPLOAD_BYTES / 2) });
    }
    site.stored.add(checksumOf(content));
  }

  const browse = async () => entriesIn(await pickIn(folder));
  const search = () => send(`glob?path=${folder}&pattern=**/*1*`);
  const rename = async () => ask("rename", { path: await pickIn(await pickIn(folder)), name: newName() });
  const tasks = [browse, browse, browse, search, search, download, download, rename, rotateFolders, upload];
  while (!stop.aborted) {
    await sleep(randomInt(LONGEST_THOUGHT_MS));
    await tasks[randomInt(tasks.length)]?.().catch((error) => {
      if (!(error instanceof Refusal)) throw error;
    });
  }
}

function newName(): string {
  return randomBytes(6).toString("hex");
}
