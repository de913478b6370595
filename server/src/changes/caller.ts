import { TreelineError } from "@treeline/shared/error";
import type { Storage } from "../storage/storage.ts";

/** Who asks for a change. A request is one. */
export interface Caller {
  /** Nothing outside it is shown or touched. */
  readonly view: Storage;
  /** The user's name, where there are users. */
  readonly actor?: string | undefined;
  /** Aborts once nobody waits for the answer. A job that has been made goes on. */
  readonly closed: AbortSignal;
}

export function refuseReadOnly(view: Storage): void {
  if (view.readOnly) throw new TreelineError("read_only", "Nothing can be changed here: your access is read-only.");
}
