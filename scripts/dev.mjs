// `npm run dev -- ARGS`: the server from source, restarted on edits, behind Vite, which reloads the page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ensureInstalled, importVite, ROOT, toolPath } from "./workspace.mjs";

const SHARE = "/s/[\\w-]+";

ensureInstalled();

// `--port` is the page's. The server gets another, on which it has to come back after each restart.
const pagePort = parseArgs({ options: { port: { type: "string" } }, strict: false }).values.port;
const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const apiPort = probe.address().port;
await once(probe.close(), "close");

const watch = ["watch", "--clear-screen=false", "--include", join(ROOT, "{server,shared}/src/**/*.ts")];
const preload = ["--import", new URL("typescript-workers.mjs", import.meta.url).href];
const command = [join(ROOT, "server/src/cli.ts"), ...process.argv.slice(2), "--port", String(apiPort)];
const server = spawn(process.execPath, [toolPath("tsx"), ...watch, ...preload, ...command], {
  cwd: process.env.INIT_CWD,
  stdio: ["ignore", "pipe", "inherit"],
});
server.on("exit", (code) => process.exit(code ?? 0));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
process.on("exit", () => server.kill());
// The link that it prints leads to the API alone, so it is not shown.
const answering = new Promise((resolve) => {
  server.stdout.on("data", (text) => text.includes("is running at") && resolve());
});

const vite = await importVite();
const page = await vite.createServer({
  root: join(ROOT, "client"),
  server: {
    host: "127.0.0.1",
    port: pagePort && Number(pagePort),
    proxy: { [`^(${SHARE})?/api/`]: { target: `http://127.0.0.1:${apiPort}` } },
  },
  plugins: [
    {
      name: "deep-links",
      configureServer: ({ middlewares }) => void middlewares.use(cutToBase),
      transformIndexHtml: (html, { originalUrl }) =>
        html.replace('<base href="/">', `<base href="${baseOf(originalUrl)}">`),
    },
  ],
});
await Promise.all([page.listen(), answering]);
console.log(`Treeline is running at ${page.resolvedUrls.local[0]} and reloads on edits.`);

/** What the page's relative URLs count from: the top, or a share's link. */
function baseOf(url) {
  return `${new RegExp(`^${SHARE}`).exec(url) ?? ""}/`;
}

/** Vite cannot decode every deep link, and answers all of them with the same page. */
function cutToBase(request, _response, next) {
  const base = baseOf(request.url);
  if (request.url.startsWith(`${base}browse/`)) request.url = request.originalUrl = base;
  next();
}
