import { setMaxListeners } from "node:events";
import type { FastifyBaseLogger } from "fastify";
import pLimit, { type LimitFunction } from "p-limit";
import type { Listings } from "../../listing/listings.ts";
import type { State } from "../../state/state.ts";
import type { Address, Storage } from "../../storage/storage.ts";
import type { Journal } from "../journal/journal.ts";
import type { GroupRow } from "../order/group.ts";
import { Bins } from "./bins.ts";
import type { Progress } from "./progress.ts";
import type { Reach } from "./reach.ts";

/** Bounds the memory that a job's copies take, each of which holds a few chunks. */
const COPIES_AT_ONCE = 8;

/** What a server brings to every job. */
export interface Workplace {
  readonly state: State;
  readonly storage: Storage;
  readonly journal: Journal;
  readonly listings: Pick<Listings, "invalidate">;
  readonly log: Pick<FastifyBaseLogger, "error" | "warn">;
  /** Asks for a stop at the end of the open batch, which leaves no temporary name. */
  readonly closing: AbortSignal;
  /** Stops everything where it is, as a crash would. */
  readonly halted: AbortSignal;
}

interface OwnParts {
  readonly jobId: string;
  readonly reach: Reach;
  readonly progress: Progress;
  readonly cancelled: AbortSignal;
}

/** One job, for as long as this server holds it. */
export interface Run extends Workplace, OwnParts {
  /** Cancelled or halted. It keeps entries that still have their old names from leaving them. */
  readonly interrupted: AbortSignal;
  readonly bins: Bins;
  readonly treeSlot: LimitFunction;
  readonly fileSlot: LimitFunction;
  end(): void;
}

/** One step, as an operation sees it. It may note what it learns on the row. */
export interface Task {
  readonly run: Run;
  readonly row: GroupRow;
  /** No other row of any job has it. */
  readonly tag: string;
  readonly from: Address;
  readonly to: Address;
  /** Whether an earlier run may have begun it. */
  readonly mayHaveBegun: boolean;
  /** Missing once the entry has left its old name, since giving up would leave it without a proper one. */
  readonly signal: AbortSignal | undefined;
}

export function startRun(workplace: Workplace, own: OwnParts): Run {
  // `AbortSignal.any` would leave a trace of every job on the server's signal.
  const interruption = new AbortController();
  const interrupt = () => interruption.abort();
  const causes = [own.cancelled, workplace.halted];
  setMaxListeners(0, interruption.signal, workplace.halted);
  for (const cause of causes) {
    if (cause.aborted) interrupt();
    cause.addEventListener("abort", interrupt);
  }
  return {
    ...workplace,
    ...own,
    interrupted: interruption.signal,
    bins: new Bins(workplace.storage, own.reach),
    treeSlot: pLimit(COPIES_AT_ONCE),
    fileSlot: pLimit(COPIES_AT_ONCE),
    end() {
      for (const cause of causes) cause.removeEventListener("abort", interrupt);
    },
  };
}
