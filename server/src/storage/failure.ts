import { type ErrorCode, hasCode, TreelineError } from "@treeline/shared/error";
import { nameOf, type RootedPath } from "@treeline/shared/path";

// Messages name the entry and not its path, so they stay true under any mount and in any view.
const MESSAGES = {
  not_found: (entry) => `${entry} does not exist.`,
  exists: (entry) => `${entry} already exists here. Choose another name.`,
  not_a_directory: (entry) => `${entry} is not a folder.`,
  not_a_file: (entry) => `${entry} is not a regular file.`,
  forbidden: (entry) => `The storage denies access to ${entry}.`,
  outside_root: (entry) => `The way to ${entry} follows a link that leaves the root.`,
  read_only: (entry) => `${entry} is read-only here.`,
  stale: (entry) => `${entry} has been replaced or changed since it was looked at.`,
  no_space: (entry) => `The storage has no space left for ${entry}.`,
} satisfies Partial<Record<ErrorCode, (entry: string) => string>>;

export type CommonFailure = keyof typeof MESSAGES;

/** A failure that every backend words the same way. */
export function failure(code: CommonFailure, operation: string, path: RootedPath, cause?: unknown): TreelineError {
  const entry = path === "/" ? "The root folder" : `"${nameOf(path)}"`;
  return new TreelineError(code, MESSAGES[code](entry), { operation, path, cause });
}

/** Whether the storage gave no answer, which says nothing about the entry. */
export function isTransient(error: unknown): boolean {
  return hasCode(error, "unavailable", "timeout", "rate_limited");
}
