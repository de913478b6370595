// Builds the product: node scripts/build.mjs [--out DIR] [--only server|client|path]

import { execFile } from "node:child_process";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { parseArgs, promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { build } from "esbuild";
import { importVite, MANIFEST, ROOT, toolPath } from "./workspace.mjs";

const { values } = parseArgs({ options: { out: { type: "string" }, only: { type: "string", multiple: true } } });
const out = resolve(values.out ?? join(ROOT, "dist"));
const common = { absWorkingDir: ROOT, bundle: true, format: "esm", target: "node20.19", logLevel: "warning" };

/** Node would take a fifth of a second to load its hundreds of modules. */
const BUNDLED = ["kysely"];

/** Every output lies directly in `out`, so that any of them finds a worker beside itself. */
async function server() {
  const sources = await readdir(join(ROOT, "server/src"), { recursive: true });
  const workers = sources.filter((path) => path.endsWith(".worker.ts"));
  const dependencies = Object.keys({ ...MANIFEST.dependencies, ...MANIFEST.optionalDependencies });
  await build({
    ...common,
    entryPoints: ["cli.ts", ...workers].map((path) => ({ in: join("server/src", path), out: basename(path, ".ts") })),
    outdir: out,
    platform: "node",
    splitting: true,
    external: dependencies.filter((name) => !BUNDLED.includes(name)),
  });
}

async function client() {
  // Any other value would build React's development version.
  process.env.NODE_ENV = "production";
  const root = join(ROOT, "client");
  const outDir = join(out, "client");
  const vite = await importVite();
  await vite.build({ root, logLevel: "warn", build: { outDir, emptyOutDir: true } });
  const texts = (await readdir(outDir, { recursive: true })).filter((path) => /\.(js|css|svg)$/.test(path));
  await Promise.all(texts.map((path) => compress(join(outDir, path))));
}

async function compress(path) {
  const content = await readFile(path);
  const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
  await writeFile(`${path}.br`, await promisify(brotliCompress)(content, { params }));
  await writeFile(`${path}.gz`, await promisify(gzip)(content, { level: 9 }));
}

/** The `treeline/path` library and its declarations. */
async function path() {
  const source = "shared/src/path/pathname.ts";
  await build({ ...common, entryPoints: [source], outfile: join(out, "path.js"), platform: "neutral" });
  const emit = ["--declaration", "--emitDeclarationOnly", "--rootDir", "shared/src", "--outDir", join(out, "types")];
  const language = ["--ignoreConfig", "--target", "es2023", "--module", "preserve", "--allowImportingTsExtensions"];
  await promisify(execFile)(process.execPath, [toolPath("typescript", "tsc"), source, ...emit, ...language], {
    cwd: ROOT,
  });
  await writeFile(join(out, "path.d.ts"), 'export * from "./types/path/pathname.js";\n');
}

const parts = { server, client, path };
// Only our own folder is emptied: `--out` could name anything.
if (!values.out && !values.only) await rm(out, { recursive: true, force: true });
await mkdir(out, { recursive: true });
await Promise.all((values.only ?? Object.keys(parts)).map((name) => parts[name]()));
