import { hasCode } from "@treeline/shared/error";

/** Whether the failure is one folder's own. Any other, such as a lost connection, would make the whole plan wrong. */
export function isUnreadable(error: unknown): error is Error {
  return hasCode(error, "not_found", "not_a_directory", "forbidden", "outside_root");
}
