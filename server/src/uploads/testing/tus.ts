import { request } from "node:http";
import { encodeQuery } from "@treeline/shared/path";
import { expect } from "vitest";

const CHUNK = { "tus-resumable": "1.0.0", "content-type": "application/offset+octet-stream" };

type Query = Parameters<typeof encodeQuery>[0];

/** The protocol's requests, one by one, against the app at this URL. An upload is known by its `Location`. */
export function tusAt(url: string, always: Record<string, string> = {}) {
  async function send(method: string, location: string, headers = {}, body?: string | Uint8Array<ArrayBuffer>) {
    const response = await fetch(new URL(location, url), { method, headers: { ...always, ...headers }, body });
    const text = await response.text();
    return {
      ...(text ? JSON.parse(text) : {}),
      status: response.status,
      headers: response.headers,
      offset: Number(response.headers.get("upload-offset")),
      location: response.headers.get("location") as string,
      job: response.headers.get("treeline-job"),
    };
  }

  const post = (query: Query, headers: object, body?: string) =>
    send("POST", `${url}/api/uploads?${encodeQuery(query)}`, headers, body);

  return {
    send,
    post,
    async begin(path: string, size: number, query: Query = {}): Promise<string> {
      const answer = await post({ path, ...query }, { "upload-length": size });
      expect(answer.status, answer.detail).toBe(201);
      return answer.location;
    },
    /** A file in one request. */
    whole: (path: string, text: string, query: Query = {}) =>
      post({ path, ...query }, { ...CHUNK, "upload-length": Buffer.byteLength(text) }, text),
    patch: (location: string, offset: number, body: string | Uint8Array<ArrayBuffer>) =>
      send("PATCH", location, { ...CHUNK, "upload-offset": offset }, body),
    head: (location: string) => send("HEAD", location),
    /** A chunk whose request stays open, for the test to write to, end or break. */
    open(location: string, offset: number) {
      const headers = { ...always, ...CHUNK, "upload-offset": offset };
      const stream = request(new URL(location, url), { method: "PATCH", headers });
      const status = new Promise((resolve) => {
        stream.on("response", (response) => resolve(response.resume().statusCode)).on("error", () => resolve("broken"));
      });
      return { stream, status };
    },
  };
}
