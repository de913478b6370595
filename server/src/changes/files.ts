import { Readable } from "node:stream";
import type { Action, Changed, Entry, Job, RenameRequest, WhenTakenOrReplace } from "@treeline/shared/api";
import { hasCode, TreelineError } from "@treeline/shared/error";
import { childOf, nameOf, parentOf, type RootedPath } from "@treeline/shared/path";
import { toEntry } from "../listing/entry.ts";
import type { Listings } from "../listing/listings.ts";
import type { State } from "../state/state.ts";
import { mountOf } from "../storage/address.ts";
import { failure, ignoreRefusal, titleOf } from "../storage/failure.ts";
import { statPath } from "../storage/stat-path.ts";
import type { Content, Stat, Storage } from "../storage/storage.ts";
import { type Caller, refuseReadOnly } from "./caller.ts";
import { checkRows } from "./check/check.ts";
import type { CheckContext } from "./check/check-context.ts";
import { type CheckedRow, newArrival, newRow } from "./check/checked-row.ts";
import type { Jobs } from "./jobs.ts";
import { jobPlacing, type Origin } from "./journal/origin.ts";
import { underOwnName } from "./own-name.ts";
import { toChanges } from "./plan/to-changes.ts";
import { realEntry } from "./real-entry.ts";
import type { Spot } from "./run/reach.ts";
import type { Staging } from "./staging.ts";

/** How long a single rename keeps its caller before it answers with the job alone. A lost reply takes 15 s to notice. */
const PATIENCE_MS = { atomic: 20_000, copy: 3000 };
const PLACING_ATTEMPTS = 8;
/** How far quick saves may push a file's time ahead of the clock. */
const LONGEST_LEAD_MS = 60_000;
const UNMEASURED_MIB = 16;

interface Parts {
  readonly state: State;
  readonly listings: Listings;
  readonly jobs: Jobs;
  readonly staging: Staging;
}

interface NewContent {
  readonly content: Content;
  /** Undefined if the sender does not tell. */
  readonly size: number | undefined;
  /** Entity tags as in `If-Match`. With none the file has to be new. */
  readonly ifMatch?: string | undefined;
}

/** Changes to one entry, each a plan that is checked and applied at once. */
export class Files {
  constructor(private readonly parts: Parts) {}

  /** `entry` is missing if the job is still at work. */
  async rename(caller: Caller, { path, kind, name }: RenameRequest): Promise<Changed> {
    const { view } = caller;
    const row = newRow("move", path, { kind, name });
    const { id } = await this.start(caller, "rename", await this.check(caller, row));
    const isAtomic = mountOf(view, path)?.capabilities.atomicRename;
    const job = await this.parts.jobs.outcome(caller, id, isAtomic ? PATIENCE_MS.atomic : PATIENCE_MS.copy);
    return job.state === "done" ? { job, entry: await describe(view, childOf(parentOf(path), name), row) } : { job };
  }

  /** Gives a staged file its name, and makes the folders on the way. After a failure it is still staged. */
  async place(caller: Caller, stagedId: string, path: RootedPath, whenTaken: WhenTakenOrReplace): Promise<Job> {
    const { state, staging, jobs } = this.parts;
    for (let attempt = 1; ; attempt++) {
      let id = await jobPlacing(state.db, stagedId);
      if (!id) {
        const { address } = await staging.locate(caller.view, stagedId);
        const row = newArrival("create", path, { kind: "file", held: address });
        const rows = await this.check(caller, row, { whenTaken, makesFolders: true });
        ({ id } = await this.start(caller, "upload", rows, { stagedId }));
      }
      try {
        return await jobs.outcome(caller, id);
      } catch (error) {
        // Another upload took the name between the check and the job.
        if (whenTaken === "stop" || !hasCode(error, "exists", "stale") || attempt === PLACING_ATTEMPTS) throw error;
      }
    }
  }

  /** Creates a file, or gives one new content in one step and keeps the old in the trash. A symlink is followed. */
  async save(caller: Caller, path: RootedPath, given: NewContent) {
    const { ifMatch } = given;
    const { view, closed } = caller;
    const { staging, jobs } = this.parts;
    const old = ifMatch === undefined ? undefined : await findFile(view, path);
    const row = old ? newRow("overwrite", old.path, { kind: "file" }) : newArrival("create", path, { kind: "file" });
    await this.check(caller, row);
    // The row holds the revision from before this look, so a change at any time after it is noticed.
    if (old && !matches(ifMatch, await etagOf(view, old.path))) throw changedMeanwhile(path);

    const { content, size } = await measured(given);
    const stagedId = await staging.reserve(view, parentOf(row.path), nameOf(row.path));
    let job: Job;
    try {
      const staged = await staging.locate(view, stagedId);
      await staged.storage.write(staged.path, content, { size, mode: old?.stat.mode, signal: closed });
      if (old) await makeNewer(staged, old.stat);
      job = await this.start(caller, old ? "edit" : "create", [{ ...row, held: staged.address }], { stagedId });
    } catch (error) {
      // What cannot be removed now is swept later.
      await staging.discard(stagedId).catch(() => {});
      throw underOwnName(error, nameOf(path), "file");
    }
    job = await jobs.outcome(caller, job.id).catch(async (error) => {
      if (!closed.aborted) await staging.discard(stagedId).catch(() => {});
      throw hasCode(error, "stale") ? changedMeanwhile(path) : error;
    });
    if (job.state !== "done") throw new TreelineError("conflict", "Saving was cancelled.");
    return { job, entry: await describe(view, path, row), etag: await etagOf(view, row.path), isNew: !old };
  }

  /** Throws the row's conflict. Gives it with the rows that it needs. */
  private async check(
    { view, closed }: Caller,
    row: CheckedRow,
    options: Pick<CheckContext, "whenTaken" | "makesFolders"> = { whenTaken: "stop", makesFolders: false },
  ): Promise<CheckedRow[]> {
    refuseReadOnly(view);
    const rows = await checkRows({ view, listings: this.parts.listings, signal: closed, ...options }, [row]);
    if (row.code) throw new TreelineError(row.code, row.reason ?? "", { operation: row.op, path: row.path });
    return rows;
  }

  private async start(caller: Caller, action: Action, rows: readonly CheckedRow[], origin?: Origin): Promise<Job> {
    return this.parts.jobs.start(caller, action, await toChanges(caller.view, rows), origin);
  }
}

/** The change stands even if the entry cannot be looked at any more. */
async function describe(view: Storage, path: RootedPath, { kind = "other" }: CheckedRow): Promise<Entry> {
  return toEntry(path, (await statPath(view, path).catch(() => null)) ?? { kind, size: null, mtime: null });
}

async function findFile(view: Storage, path: RootedPath): ReturnType<typeof realEntry> {
  const { path: real, stat } = await realEntry(view, path);
  const file = stat.twin ?? stat;
  if (file.kind !== "file") throw failure("not_a_file", "save", path);
  return { path: real, stat: file };
}

/** A storage has to be told the size first, so content that comes without one is gathered in memory. */
async function measured({ content, size }: NewContent): Promise<{ content: Content; size: number }> {
  if (size !== undefined) return { content, size };
  const chunks: Uint8Array[] = [];
  let received = 0;
  for await (const chunk of content) {
    chunks.push(chunk);
    received += chunk.length;
    if (received > UNMEASURED_MIB * 2 ** 20) {
      throw new TreelineError("too_large", `Send a "Content-Length" with a file of more than ${UNMEASURED_MIB} MiB.`);
    }
  }
  return { content: Readable.from(chunks), size: received };
}

/** SFTP knows a version only by its size and its time to the second, so two quick saves would pass for one. */
async function makeNewer({ storage, path }: Spot, { mtime: old }: Stat): Promise<void> {
  const can = mountOf(storage, path)?.capabilities;
  if (old === null || !can?.setAttributes || can.lastingIdentity) return;
  const lead = old - ((await statPath(storage, path))?.mtime ?? 0);
  if (lead >= 0 && lead < LONGEST_LEAD_MS)
    await storage.setAttributes(path, { mtime: old + 1000 }).catch(ignoreRefusal);
}

async function etagOf(view: Storage, path: RootedPath): Promise<string> {
  const file = await view.open(path);
  await file.close();
  return file.etag;
}

function matches(ifMatch: string | undefined, etag: string): boolean {
  return ifMatch === etag || (ifMatch ?? "").split(",").some((tag) => ["*", etag].includes(tag.trim()));
}

function changedMeanwhile(path: RootedPath): TreelineError {
  return new TreelineError("stale", `${titleOf(path)} has been changed by someone else since you opened it.`, { path });
}
