import type { RootedPath } from "./path/index.ts";

/** How many rows the page asks for at a time. */
export const PAGE_ROWS = 200;

/** What the page first asks `children` for a plain link. The server has the browser start on this very address. */
export function firstPageQuery(path: RootedPath) {
  return { path, hidden: false, limit: PAGE_ROWS, partial: true };
}
