import type { Content } from "./storage.ts";

/** For content that is known to be small. Node's own `buffer` goes through a Blob, which costs several copies. */
export async function readWhole(content: Content): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of content) chunks.push(chunk);
  return Buffer.concat(chunks);
}
