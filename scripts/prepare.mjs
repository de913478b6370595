// Builds the package for `npm pack`, and for an install from a git URL.

import { ensureBuilt, ensureInstalled } from "./workspace.mjs";

// npm knows only the root's dependencies. When pnpm runs this script, it has just installed those of the whole workspace.
if (!process.env.npm_config_user_agent?.startsWith("pnpm")) ensureInstalled();
ensureBuilt();
