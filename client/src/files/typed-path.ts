import { pathProblem, ROOT, type RootedPath, toPath } from "@treeline/shared/path";

/** What was typed as a path below a folder, or from the root if it starts with `/`. */
export function readTypedPath(folder: RootedPath, text: string): { path?: RootedPath; problem?: string } {
  if (text === "") return {};
  const whole = text.startsWith("/") ? text : `${folder === ROOT ? "" : folder}/${text}`;
  const problem = pathProblem(whole);
  return problem ? { problem } : { path: toPath(whole) };
}
