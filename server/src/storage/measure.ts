import type { Name, RootedPath } from "@treeline/shared/path";
import type { Stat, Storage } from "./storage.ts";

/** The size and time of each of some entries, as `stat` has them. NaN stands for null, and for a missing entry. */
export interface Measures {
  readonly sizes: Float64Array;
  readonly mtimes: Float64Array;
}

export async function measure(
  storage: Storage,
  folder: RootedPath,
  names: readonly Name[],
  signal?: AbortSignal,
): Promise<Measures> {
  return storage.measure?.(folder, names, signal) ?? measuresOf(await storage.stat(folder, names, signal));
}

export function unknownMeasures(count: number): Measures {
  return { sizes: new Float64Array(count).fill(Number.NaN), mtimes: new Float64Array(count).fill(Number.NaN) };
}

function measuresOf(stats: readonly (Stat | null)[]): Measures {
  return {
    sizes: Float64Array.from(stats, (stat) => stat?.size ?? Number.NaN),
    mtimes: Float64Array.from(stats, (stat) => stat?.mtime ?? Number.NaN),
  };
}
