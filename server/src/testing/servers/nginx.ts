import { launchServer } from "./launch.ts";
import { freePort } from "./ports.ts";

/**
 * Real nginx, which passes everything under `publicUrl` on to `upstreamPort`, or in turn to both `upstreamPorts`. Start
 * Treeline there afterwards.
 */
export async function startNginx({ servers = 1 }: { servers?: 1 | 2 } = {}) {
  const first = await freePort(servers);
  const upstreamPorts = [first, first + servers - 1].map(String);
  const { address, stop } = await launchServer("nginx", { env: { UPSTREAM_PORTS: upstreamPorts.join(" ") } });
  return { publicUrl: `${address}/files`, upstreamPort: String(first), upstreamPorts, stop };
}
