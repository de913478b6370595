import type { OutgoingHttpHeaders } from "node:http";
import { TreelineError } from "@treeline/shared/error";
import { encodePath, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { type Call, callFailure } from "../http/call.ts";
import { Connections, type Reply } from "../http/connections.ts";
import type { HttpOptions } from "../http/http-options.ts";
import type { Body } from "../http/send-body.ts";
import type { RemoteLocation } from "../remote-location.ts";
import type { Content } from "../storage.ts";
import { type Login, type Signer, signerFor } from "./sign-in.ts";

export interface DavRequest {
  readonly method: "PROPFIND" | "GET" | "MOVE" | "COPY" | "PUT" | "MKCOL" | "DELETE";
  /** From `targetOf`. */
  readonly target: string;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: Body;
  /** More silence to put up with. */
  readonly extraMs?: number;
}

/** What a server has in common with the ones narrowed from it. */
interface Link {
  readonly connections: Connections;
  readonly login: Login | undefined;
  signer?: Signer | undefined;
}

/** A server on Windows takes a backslash for a separator, and would climb out of the root with such a name. */
const CLIMBING_NAME = /[/\\]\.\.([/\\]|$)/;

/** One WebDAV server. Requests, and so credentials, go to its origin and nowhere else. */
export class DavServer {
  /** Says which server and account, with no secret in it. */
  readonly volume: string;
  readonly origin: string;
  readonly root: RootedPath;
  /** Whether the root is a folder below the location's own. */
  readonly isNarrowed: boolean;
  readonly #endpoint: { secure: boolean; host: string; port: number };
  readonly #location: RemoteLocation;
  readonly #link: Link;

  static open(location: RemoteLocation, password: string | undefined, options: HttpOptions): DavServer {
    const { user } = location;
    const login = user === undefined || password === undefined ? undefined : { user, password };
    return new DavServer(location, { connections: new Connections("The WebDAV server", options), login }, false);
  }

  private constructor(location: RemoteLocation, link: Link, isNarrowed: boolean) {
    const { scheme, user, host, port, path } = location;
    const secure = scheme === "davs";
    this.#endpoint = { secure, host, port: port ?? (secure ? 443 : 80) };
    const authority = `${host.includes(":") ? `[${host}]` : host}:${this.#endpoint.port}`;
    const url = `${secure ? "https" : "http"}://${authority}`;
    if (!URL.canParse(url)) throw new TreelineError("invalid_input", `"${host}" is not a host name.`);
    this.origin = new URL(url).origin;
    this.volume = `${scheme}://${user === undefined ? "" : `${user}@`}${authority}`;
    this.root = path;
    this.isNarrowed = isNarrowed;
    this.#location = location;
    this.#link = link;
  }

  narrow(folder: RootedPath): DavServer {
    return new DavServer(
      { ...this.#location, path: this.pathOf(folder) },
      this.#link,
      this.isNarrowed || folder !== ROOT,
    );
  }

  /** The path that the server knows an entry by. */
  pathOf(path: RootedPath): RootedPath {
    return rebase(path, ROOT, this.root);
  }

  /** The same, encoded. A folder has a trailing slash, without which many servers redirect. */
  targetOf(call: Call, path: RootedPath, isFolder: boolean): string {
    if (CLIMBING_NAME.test(path)) {
      throw callFailure(call, "invalid_input", 'A name with ".." beside a backslash cannot be used over WebDAV.');
    }
    const target = encodePath(this.pathOf(path));
    return isFolder && target !== "/" ? `${target}/` : target;
  }

  /** Sends again only after a 401, which says that the server did not act. */
  async send(call: Call, asked: DavRequest): Promise<Reply> {
    const { request, canRepeat } = prepare(asked);
    // The password is not sent before the server has said in which form it wants it.
    const first = await this.#sendSigned(call, request, this.#link.signer);
    if (first.status !== 401) return first;
    first.discard();
    if (!this.#link.login) {
      const remedy = "Put the user in the location, and the password in TREELINE_DAV_PASSWORD or the config file.";
      throw callFailure(call, "unavailable", `The WebDAV server asks for a sign-in. ${remedy}`);
    }
    this.#link.signer = signerFor(first.headers["www-authenticate"] ?? "", this.#link.login);
    if (!this.#link.signer) {
      throw callFailure(call, "unavailable", "The WebDAV server asks for a sign-in other than Basic or Digest.");
    }
    if (!canRepeat()) {
      throw callFailure(call, "unavailable", "The WebDAV server asked for a new sign-in during the upload. Try again.");
    }
    const second = await this.#sendSigned(call, request, this.#link.signer);
    if (second.status !== 401) return second;
    second.discard();
    throw callFailure(call, "unavailable", "The WebDAV server refused the user name or the password.");
  }

  close(): void {
    this.#link.connections.close();
  }

  #sendSigned({ signal }: Call, request: DavRequest, signer: Signer | undefined): Promise<Reply> {
    const headers = {
      "user-agent": "Treeline",
      "accept-encoding": "identity",
      ...request.headers,
      ...(signer && { authorization: signer(request.method, request.target) }),
    };
    return this.#link.connections.send({ ...this.#endpoint, ...request, headers, signal });
  }
}

/** Streamed content can be read only once, so the server is asked to say first whether it will take it. */
function prepare(request: DavRequest): { request: DavRequest; canRepeat(): boolean } {
  const { body } = request;
  // With a string for a body, Node would write the headers as UTF-8 too.
  if (typeof body === "string") return prepare({ ...request, body: Buffer.from(body) });
  if (body === undefined || body instanceof Uint8Array) return { request, canRepeat: () => true };
  let hasBegun = false;
  async function* begin(content: Content): Content {
    hasBegun = true;
    yield* content;
  }
  const headers = { ...request.headers, expect: "100-continue" };
  return { request: { ...request, headers, body: begin(body) }, canRepeat: () => !hasBegun };
}
