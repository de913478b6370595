import type { OutgoingHttpHeaders } from "node:http";
import { TreelineError } from "@treeline/shared/error";
import { encodePath, ROOT, type RootedPath, rebase } from "@treeline/shared/path";
import { type Call, callFailure } from "../http/call.ts";
import { Connections, type Reply } from "../http/connections.ts";
import type { HttpOptions } from "../http/http-options.ts";
import type { RemoteLocation } from "../remote-location.ts";
import { type Login, type Signer, signerFor } from "./sign-in.ts";

export interface DavRequest {
  readonly method: "PROPFIND" | "GET" | "MOVE";
  /** From `targetOf`. */
  readonly target: string;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: string;
}

/** A server on Windows takes a backslash for a separator, and would climb out of the root with such a name. */
const CLIMBING_NAME = /[/\\]\.\.([/\\]|$)/;

/** One WebDAV server. Requests, and so credentials, go to its origin and nowhere else. */
export class DavServer {
  /** Says which server and account, with no secret in it. */
  readonly volume: string;
  readonly origin: string;
  readonly root: RootedPath;
  readonly #endpoint: { secure: boolean; host: string; port: number };
  readonly #login: Login | undefined;
  readonly #connections: Connections;
  #signer: Signer | undefined;

  constructor({ scheme, user, host, port, path }: RemoteLocation, password: string | undefined, options: HttpOptions) {
    const secure = scheme === "davs";
    this.#endpoint = { secure, host, port: port ?? (secure ? 443 : 80) };
    const authority = `${host.includes(":") ? `[${host}]` : host}:${this.#endpoint.port}`;
    const url = `${secure ? "https" : "http"}://${authority}`;
    if (!URL.canParse(url)) throw new TreelineError("invalid_input", `"${host}" is not a host name.`);
    this.origin = new URL(url).origin;
    this.volume = `${scheme}://${user === undefined ? "" : `${user}@`}${authority}`;
    this.root = path;
    this.#login = user === undefined || password === undefined ? undefined : { user, password };
    this.#connections = new Connections("The WebDAV server", options);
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
  async send(call: Call, request: DavRequest): Promise<Reply> {
    // The password is not sent before the server has said in which form it wants it.
    const first = await this.#sendSigned(call, request, this.#signer);
    if (first.status !== 401) return first;
    first.discard();
    if (!this.#login) {
      const remedy = "Put the user in the location, and the password in TREELINE_DAV_PASSWORD or the config file.";
      throw callFailure(call, "unavailable", `The WebDAV server asks for a sign-in. ${remedy}`);
    }
    this.#signer = signerFor(first.headers["www-authenticate"] ?? "", this.#login);
    if (!this.#signer) {
      throw callFailure(call, "unavailable", "The WebDAV server asks for a sign-in other than Basic or Digest.");
    }
    const second = await this.#sendSigned(call, request, this.#signer);
    if (second.status !== 401) return second;
    second.discard();
    throw callFailure(call, "unavailable", "The WebDAV server refused the user name or the password.");
  }

  close(): void {
    this.#connections.close();
  }

  #sendSigned({ signal }: Call, request: DavRequest, signer: Signer | undefined): Promise<Reply> {
    const headers = {
      "user-agent": "Treeline",
      "accept-encoding": "identity",
      ...request.headers,
      ...(signer && { authorization: signer(request.method, request.target) }),
    };
    // With a string for a body, Node would write the headers as UTF-8 too.
    const body = request.body === undefined ? undefined : Buffer.from(request.body);
    return this.#connections.send({ ...this.#endpoint, ...request, headers, body, signal });
  }
}
