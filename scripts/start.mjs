// `npm start -- ARGS`: installs and builds what is missing or outdated, then runs the server in this process.

import { ensureBuilt, ensureInstalled } from "./workspace.mjs";

ensureInstalled();
ensureBuilt();
// npm runs scripts in the package's folder, but a relative path counts from where the user typed it.
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import("../dist/cli.js");
