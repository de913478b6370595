import { spawn } from "node:child_process";
import { isIPv6 } from "node:net";
import { networkInterfaces } from "node:os";
import type { Site } from "../access/site.ts";

export interface Links {
  /** Works on this machine. */
  readonly local: string;
  /** For other machines. */
  readonly remote: readonly string[];
}

export function linksTo({ host, basePath, publicOrigin }: Site, port: number, token: string | undefined): Links {
  const linkAt = (origin: string) => `${origin}${basePath}/${token ? `?token=${token}` : ""}`;
  const linkOn = (address: string) => linkAt(`http://${isIPv6(address) ? `[${address}]` : address}:${port}`);
  const listensEverywhere = host === "0.0.0.0" || host === "::";
  const local = linkOn(listensEverywhere ? "127.0.0.1" : host);
  if (publicOrigin) return { local, remote: [linkAt(publicOrigin)] };
  return { local, remote: listensEverywhere ? networkAddresses().map(linkOn) : [] };
}

function networkAddresses(): string[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === "IPv4")
    .map(({ address }) => address);
}

/** Uses `$BROWSER`, or else the desktop's own opener. */
export function openInBrowser(link: string, onFailure: (error: Error) => void): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };
  const program = process.env.BROWSER || (openers[process.platform] ?? "xdg-open");
  spawn(program, [link], { detached: true, stdio: "ignore" }).on("error", onFailure).unref();
}
