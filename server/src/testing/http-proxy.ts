import { once } from "node:events";
import { Agent, createServer, type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";

export interface Sent {
  readonly method: string;
  readonly url: string;
  /** An interceptor may change these before the request is passed on. */
  readonly headers: IncomingHttpHeaders;
  /** As text. It is passed on byte for byte. */
  readonly body: string;
  /** Whether its connection has carried a request before. */
  readonly isOnKeptConnection: boolean;
}

export interface Answer {
  readonly status: number;
  readonly headers?: IncomingHttpHeaders;
  /** A generator can pause, or throw to break the connection. */
  readonly body?: string | Buffer | AsyncIterable<string | Buffer>;
}

/** With `drop reply` the server acts, and then the client's connection is reset. Undefined passes the request on. */
type Verdict = Answer | "reset" | "silence" | "drop reply" | undefined;

export type Interceptor = (sent: Sent, forward: () => Promise<Answer & { body: Buffer }>) => Verdict | Promise<Verdict>;

/** Stands in front of an HTTP server on loopback, and lets a test decide the fate of each request. */
export async function startHttpProxy(serverPort: number) {
  const agent = new Agent({ keepAlive: true, timeout: 2000 });
  const clients = new Set<Socket>();
  const used = new WeakSet<Socket>();
  const requests: Sent[] = [];
  let interceptor: Interceptor | undefined;
  let delayMs = 0;

  function pass({ method, url, headers }: Sent, bytes: Buffer): Promise<IncomingMessage> {
    return new Promise((resolve, reject) =>
      request({ host: "127.0.0.1", port: serverPort, method, path: url, headers, agent }, resolve)
        .on("error", reject)
        .end(bytes),
    );
  }

  async function forward(sent: Sent, bytes: Buffer) {
    const reply = await pass(sent, bytes);
    // The interceptor may change the body's length.
    const { "content-length": length, "transfer-encoding": _, ...headers } = reply.headers;
    if (sent.method === "HEAD") headers["content-length"] = length ?? "0";
    return { status: reply.statusCode as number, headers, body: await buffer(reply) };
  }

  const proxy = createServer({ noDelay: true }, async (incoming, outgoing) => {
    try {
      const { method = "", url = "", headers } = incoming;
      const bytes = await buffer(incoming);
      const sent = { method, url, headers, body: bytes.toString(), isOnKeptConnection: used.has(incoming.socket) };
      used.add(incoming.socket);
      requests.push(sent);
      if (delayMs > 0) await sleep(delayMs);
      const verdict = await interceptor?.(sent, () => forward(sent, bytes));
      if (verdict === "silence") return;
      if (verdict === "drop reply") await forward(sent, bytes);
      if (typeof verdict === "string") {
        incoming.socket.resetAndDestroy();
      } else if (verdict) {
        const { status, headers, body = "" } = verdict;
        await pipeline(
          Buffer.isBuffer(body) || typeof body === "string" ? [body] : body,
          outgoing.writeHead(status, headers),
        );
      } else {
        const reply = await pass(sent, bytes);
        await pipeline(reply, outgoing.writeHead(reply.statusCode as number, reply.headers));
      }
    } catch {
      incoming.socket.destroy();
    }
  });
  // Only the client closes an idle connection, so that one which it leaks stays in the count.
  proxy.keepAliveTimeout = 0;
  proxy.on("connection", (client) => clients.add(client.on("close", () => clients.delete(client))));
  await once(proxy.listen(0, "127.0.0.1"), "listening");

  return {
    port: (proxy.address() as AddressInfo).port,
    /** Every request so far. */
    requests,
    openConnections: () => clients.size,
    delay(roundTripMs: number) {
      delayMs = roundTripMs;
    },
    /** Replaces the earlier interceptor. With none, every request passes. */
    intercept(next?: Interceptor) {
      interceptor = next;
    },
    async close() {
      const closed = new Promise((resolve) => proxy.close(resolve));
      proxy.closeAllConnections();
      agent.destroy();
      await closed;
    },
  };
}
