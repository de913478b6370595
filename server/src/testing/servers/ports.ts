// A port stays free between being picked and being listened on only if nothing else can be given it. So ports come from
// below the range that the system hands out, and each test process has a block of them to itself.

import { createServer, type Server } from "node:net";

const FIRST_PORT = 20_000;
const END_PORT = 32_000;
const BLOCK_SIZE = 200;

let block: Promise<number> | undefined;
let offset = 1;

/** The first of `count` consecutive loopback ports on which nothing listens. */
export async function freePort(count = 1): Promise<number> {
  block ??= claimBlock();
  const start = await block;
  for (let tries = 0; tries < BLOCK_SIZE; tries++) {
    if (offset + count > BLOCK_SIZE) offset = 1;
    const first = start + offset;
    offset += count;
    const free = await Promise.all(Array.from({ length: count }, (_, index) => isFree(first + index)));
    if (free.every(Boolean)) return first;
  }
  throw new Error(`No port is free from ${start} to ${start + BLOCK_SIZE - 1}.`);
}

/** A block belongs to the process that listens on its first port. */
async function claimBlock(): Promise<number> {
  for (let start = FIRST_PORT; start < END_PORT; start += BLOCK_SIZE) {
    if ((await occupy(start))?.unref()) return start;
  }
  throw new Error(`Every block of ports from ${FIRST_PORT} to ${END_PORT} is taken.`);
}

async function isFree(port: number): Promise<boolean> {
  const server = await occupy(port);
  if (server) await new Promise((resolve) => server.close(resolve));
  return server !== undefined;
}

function occupy(port: number): Promise<Server | undefined> {
  return new Promise((resolve) => {
    const server = createServer().on("error", () => resolve(undefined));
    server.listen(port, "127.0.0.1", () => resolve(server));
  });
}
