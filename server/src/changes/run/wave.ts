import { TreelineError } from "@treeline/shared/error";
import { parentOf, type RootedPath } from "@treeline/shared/path";
import type { FastifyBaseLogger } from "fastify";
import type { Listings } from "../../listing/listings.ts";
import { forEachConcurrently } from "../../pacing.ts";
import type { State } from "../../state/state.ts";
import { mountOf, writablePathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";
import { copyLedger } from "../journal/copy-ledger.ts";
import { type Group, type GroupRow, giveUp, nextSteps, type Step } from "../order/group.ts";
import type { Batch } from "../order/order.ts";
import { addressAt, tagOf } from "../order/row-state.ts";
import type { Progress } from "./progress.ts";
import { type Outcome, renameOnce } from "./rename-once.ts";

/** What a wave needs from the job that it belongs to. */
export interface Run {
  readonly jobId: string;
  readonly state: State;
  readonly storage: Storage;
  readonly listings: Pick<Listings, "invalidate">;
  readonly log: Pick<FastifyBaseLogger, "error" | "warn">;
  readonly progress: Progress;
  /** Keeps entries that still have their old names from leaving them. */
  readonly cancelled: AbortSignal;
  /** Stops everything where it is, as a crash would. */
  readonly halted: AbortSignal;
}

interface Move {
  readonly group: Group;
  readonly step: Step;
  readonly tag: string;
  readonly from: RootedPath;
  readonly to: RootedPath;
  outcome?: Outcome;
}

/** Runs the batch's next steps, makes them durable and notes them on its rows. If it throws, nothing is noted. */
export async function runWave(run: Run, position: number, batch: Batch, mayHaveBegun: boolean): Promise<void> {
  const moves = batch.flatMap((group, number) =>
    nextSteps(group).map((step): Move => {
      const tagged = { row: step.row, tag: tagOf(run.jobId, position, number, step.index) };
      const [from, to] = [addressAt(tagged, step.row.at), addressAt(tagged, step.to)];
      return { group, step, tag: tagged.tag, from: writablePath(run.storage, from), to: writablePath(run.storage, to) };
    }),
  );
  const folders = new Set(moves.flatMap(({ step }) => [parentOf(step.row.source), parentOf(step.row.target)]));
  try {
    await forEachConcurrently(run.storage.mounts, run.storage.mounts.length, (mount) =>
      forEachConcurrently(
        moves.filter((move) => mountOf(run.storage, move.from) === mount),
        mount.capabilities.concurrency,
        async (move) => {
          move.outcome = await take(run, move, mayHaveBegun);
        },
      ),
    );
  } finally {
    run.listings.invalidate([...folders]);
  }
  const taken = moves.filter((move) => move.outcome?.is === "done");
  await run.storage.sync?.([...new Set(taken.flatMap(({ from, to }) => [parentOf(from), parentOf(to)]))]);
  for (const move of taken) note(run, move);
  for (const move of moves) if (move.outcome?.is !== "done") note(run, move);
}

async function take(run: Run, { step, tag, from, to }: Move, mayHaveBegun: boolean): Promise<Outcome> {
  run.halted.throwIfAborted();
  const isAtSource = step.row.at === "source";
  const outcome = await renameOnce(run.storage, {
    from,
    to,
    expected: step.row,
    ledger: copyLedger(run.state, run.jobId, tag, run.progress.watchCopy()),
    signal: isAtSource ? run.cancelled : undefined,
    mayHaveBegun,
    mustPersist: !isAtSource,
  });
  if (outcome.is === "done" && step.to === "target") run.progress.rowArrived();
  return outcome;
}

function note(run: Run, { group, step, from, outcome }: Move): void {
  const { row } = step;
  if (outcome?.is === "done") {
    row.at = step.to;
    if (!mountOf(run.storage, from)?.capabilities.atomicRename) row.identity = null;
    if (outcome.leftBehind.length > 0) row.error ??= leftBehindError(outcome.leftBehind);
    return;
  }
  if (outcome?.is === "failed") row.error ??= errorOf(run, outcome.error);
  giveUp(group, step);
}

function leftBehindError(keys: readonly string[]): GroupRow["error"] {
  const shown = keys.slice(0, 5).map((key) => `"${key}"`);
  const list = shown.join(", ") + (keys.length > shown.length ? ` and ${keys.length - shown.length} more` : "");
  const message = `Some of it was added or changed meanwhile, or could not be removed, and stays under the old name: ${list}.`;
  return { code: "conflict", message };
}

function errorOf(run: Run, error: unknown): GroupRow["error"] {
  if (error instanceof TreelineError) return { code: error.code, message: error.message };
  run.log.error({ err: error, job: run.jobId }, "A rename failed unexpectedly");
  return { code: "internal", message: "The rename failed unexpectedly. The server's log has the cause." };
}

/** A job only runs where all of it can be written. */
function writablePath(storage: Storage, address: Address): RootedPath {
  const path = writablePathOf(storage, address);
  if (!path) throw new Error("A step lies outside the folders of its job.");
  return path;
}
