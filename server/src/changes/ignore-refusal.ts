import { TreelineError } from "@treeline/shared/error";
import { isTransient } from "../storage/failure.ts";

/** For a call that may be refused. Getting no answer is still an error, since it says nothing. */
export function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof TreelineError) || isTransient(error)) throw error;
  return undefined;
}
