// `npm run dev -- ARGS`: the server from source, restarted on edits, behind Vite, which reloads the page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { ensureInstalled, importVite, ROOT, toolPath } from "./workspace.mjs";

ensureInstalled();

// The server has to come back on the same port after each restart.
const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const apiPort = probe.address().port;
await once(probe.close(), "close");

const watch = ["watch", "--clear-screen=false", "--include", join(ROOT, "{server,shared}/src/**/*.ts")];
const preload = ["--import", new URL("typescript-workers.mjs", import.meta.url).href];
const command = [join(ROOT, "server/src/cli.ts"), "--port", String(apiPort), ...process.argv.slice(2)];
const server = spawn(process.execPath, [toolPath("tsx"), ...watch, ...preload, ...command], {
  cwd: process.env.INIT_CWD,
  // Its own link leads to the API alone, so it is not shown.
  stdio: ["ignore", "ignore", "inherit"],
});
server.on("exit", (code) => process.exit(code ?? 0));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
process.on("exit", () => server.kill());

const vite = await importVite();
const page = await vite.createServer({
  root: join(ROOT, "client"),
  server: { host: "127.0.0.1", proxy: { "/api/": { target: `http://127.0.0.1:${apiPort}` } } },
  // Vite cannot decode every deep link, and answers all of them with the same page.
  plugins: [{ name: "deep-links", configureServer: ({ middlewares }) => void middlewares.use(hideDeepLink) }],
});
await page.listen();
console.log(`Treeline is running at ${page.resolvedUrls.local[0]} and reloads on edits.`);

function hideDeepLink(request, _response, next) {
  if (request.url.startsWith("/browse/")) request.url = request.originalUrl = "/";
  next();
}
