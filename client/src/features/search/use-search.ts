import type { GlobLine, GlobSummary } from "@treeline/shared/api";
import { LIMITS } from "@treeline/shared/limits";
import type { RootedPath } from "@treeline/shared/path";
import { useEffect, useRef, useState } from "react";
import { ApiError, request } from "../../files/api.ts";
import { useChangeListener } from "../../files/changes.ts";
import { readLines } from "../../files/read-lines.ts";
import { ResultTree } from "./result-tree.ts";

const TYPING_PAUSE_MS = 150;
const REDRAW_GAP_MS = 100;
const BROKE_OFF = "The connection to the server broke before the search had finished.";

export type SearchQuery = {
  path: RootedPath;
  pattern: string;
  filter: string | undefined;
  hidden: boolean;
  ignoreCase: true;
};

export type Ending = { summary: GlobSummary } | { error: Error } | "stopped";

/** Text with a `/` is a pattern from the folder. Other text filters the names at every depth. */
export function searchQueryOf(path: RootedPath, text: string, showHidden: boolean): SearchQuery {
  const query = { path, ignoreCase: true, filter: undefined, hidden: showHidden } as const;
  if (text.includes("/")) return { ...query, pattern: text.replace(/^(\.?\/)+/, "") || "*" };
  return { ...query, pattern: "**/*", filter: text, hidden: showHidden || text.startsWith(".") };
}

/** Runs the search, again after every change. The tree grows in place, and there is no `ending` until it stops. */
export function useSearch(query: SearchQuery) {
  const [run, setRun] = useState(0);
  const [state, setState] = useState<{ tree: ResultTree; ending?: Ending }>({ tree: new ResultTree(query.path) });
  const running = useRef<AbortController>(null);
  const restart = () => setRun(run + 1);
  useChangeListener(restart);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new `run` starts the same search again
  useEffect(() => {
    const controller = new AbortController();
    running.current = controller;
    const tree = new ResultTree(query.path);
    let redraw: number | undefined;
    let isCurrent = true;
    setState({ tree });

    const redrawSoon = () => {
      redraw ??= window.setTimeout(() => {
        redraw = undefined;
        setState({ tree });
      }, REDRAW_GAP_MS);
    };
    const start = setTimeout(async () => {
      const ending = await collect(query, tree, controller.signal, redrawSoon);
      clearTimeout(redraw);
      if (isCurrent) setState({ tree, ending });
    }, TYPING_PAUSE_MS);

    return () => {
      isCurrent = false;
      clearTimeout(start);
      clearTimeout(redraw);
      controller.abort();
    };
  }, [query, run]);

  return { ...state, restart, stop: () => running.current?.abort() };
}

async function collect(query: SearchQuery, tree: ResultTree, signal: AbortSignal, onGrow: () => void): Promise<Ending> {
  try {
    const { body } = await request("glob", { ...query, stat: true, walk: "depth", limit: LIMITS.planRows }, { signal });
    for await (const lines of body ? readLines<GlobLine>(body) : []) {
      signal.throwIfAborted();
      for (const line of lines) {
        if ("done" in line) return { summary: line.done };
        if ("error" in line) throw new ApiError(line.error);
        tree.add(line);
      }
      onGrow();
    }
    return { error: new Error(BROKE_OFF) };
  } catch (error) {
    if (signal.aborted) return "stopped";
    return { error: error instanceof ApiError ? error : new Error(BROKE_OFF) };
  }
}
