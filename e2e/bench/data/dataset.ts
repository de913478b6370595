import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

const CACHE_HOME = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");

/** Holds the data, which is kept between runs, and the last results. */
export const BENCH_HOME = resolve(process.env.TREELINE_BENCH_HOME ?? join(CACHE_HOME, "treeline-bench"));
export const DATA_ROOT = join(BENCH_HOME, "data");

/** A generated folder. A scenario only reads it. */
export interface Dataset {
  readonly name: string;
  readonly path: string;
  /** Generates it, unless that has been done. */
  provide(): Promise<void>;
}

/** `fill` must make the same content every time. When that content changes, so must the name. */
export function dataset(name: string, fill: (folder: string) => void | Promise<void>): Dataset {
  const path = join(DATA_ROOT, name);
  return {
    name,
    path,
    async provide() {
      if (existsSync(path)) return;
      console.error(`Generating ${path}`);
      const unfinished = `${path}.unfinished`;
      rmSync(unfinished, { recursive: true, force: true });
      mkdirSync(unfinished, { recursive: true });
      await fill(unfinished);
      // Otherwise the kernel would write it out during the measuring.
      execFileSync("sync", ["--file-system", unfinished]);
      renameSync(unfinished, path);
    },
  };
}
