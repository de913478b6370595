import type { SortKey, SortOrder } from "@treeline/shared/api";
import {
  decodePath,
  decodeQuery,
  encodePath,
  encodeQuery,
  nameOf,
  parentOf,
  pathProblem,
  ROOT,
  type RootedPath,
  toPath,
} from "@treeline/shared/path";

/** Everything that a link to the page says. */
export interface Place {
  folder: RootedPath;
  /** Narrows the folder itself. */
  filter?: string | undefined;
  /** Searches below the folder. */
  glob?: string | undefined;
  sort?: SortKey | undefined;
  order?: SortOrder | undefined;
  /** The one selected entry, relative to the folder. */
  select?: string | undefined;
}

const SORT_KEYS: SortKey[] = ["name", "size", "mtime", "extension"];

/** `base` is the address of the app, ending in `/`. */
export function urlOfPlace({ folder, filter, glob, sort, order, select }: Place, base: string): string {
  const query = encodeQuery({
    filter: filter || undefined,
    glob: glob || undefined,
    sort: sort === "name" ? undefined : sort,
    order: order === "asc" ? undefined : order,
    select,
  });
  return `${base}browse${encodePath(folder)}${query && `?${query}`}`;
}

/** Takes what follows `browse` in a link. Throws `invalid_input` for a bad path, and ignores bad options. */
export function parsePlace(pathAndQuery: string): Place {
  const [, path = "", query = ""] = /^([^?#]*)\??([^#]*)/s.exec(pathAndQuery) ?? [];
  const fields = decodeQuery(query);
  const field = (key: string) => [fields[key]].flat()[0] || undefined;
  return {
    folder: decodePath(path),
    filter: field("glob") ? undefined : field("filter"),
    glob: field("glob"),
    sort: SORT_KEYS.find((key) => key === field("sort")),
    order: field("order") === "desc" ? "desc" : undefined,
    select: field("select"),
  };
}

/** The place that shows an entry selected in its folder. */
export function placeShowing(path: RootedPath): Place {
  return path === ROOT ? { folder: ROOT } : { folder: parentOf(path), select: nameOf(path) };
}

export function selectedPath({ folder, select }: Place): RootedPath | undefined {
  const path = `${folder === ROOT ? "" : folder}/${select}`;
  return select && !pathProblem(path) ? toPath(path) : undefined;
}

/** The spelling of a path from a folder that it lies below. */
export function relativeTo(folder: RootedPath, path: RootedPath): string {
  return path.slice(folder === ROOT ? 1 : folder.length + 1);
}
