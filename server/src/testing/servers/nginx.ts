import { freePort, launchServer } from "./launch.ts";

/** Real nginx, which passes everything under `publicUrl` on to `upstreamPort`. Start Treeline there afterwards. */
export async function startNginx() {
  const upstreamPort = String(await freePort());
  const { address, stop } = await launchServer("nginx", { env: { UPSTREAM_PORT: upstreamPort } });
  return { publicUrl: `${address}/files`, upstreamPort, stop };
}
