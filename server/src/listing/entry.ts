import type { Entry } from "@treeline/shared/api";
import { nameOf, type RootedPath } from "@treeline/shared/path";
import type { Stat } from "../storage/storage.ts";

export function toEntry(path: RootedPath, { kind, size, mtime, link }: Omit<Stat, "identity">): Entry {
  const entry = { name: path === "/" ? "" : nameOf(path), path, kind, size, mtime: toTimestamp(mtime) };
  return link ? { ...entry, link } : entry;
}

/** Null also for a time that a file system can hold and a `Date` cannot. */
export function toTimestamp(milliseconds: number | null): string | null {
  const date = new Date(milliseconds ?? Number.NaN);
  return Number.isNaN(date.getTime()) ? null : date.toISOString();
}
