import { isWithin, parentOf } from "@treeline/shared/path";
import { relativePathFrom } from "@treeline/shared/pathname";
import { forEachConcurrently, groupPaced } from "../../../pacing.ts";
import { mountOf } from "../../../storage/address.ts";
import { failure, ignoreRefusal, isUnsupported, unsupported } from "../../../storage/failure.ts";
import type { Spot } from "../reach.ts";
import type { Run } from "../run.ts";
import { type CopyOptions, copyFile } from "./copy-file.ts";
import { FOLDERS_AT_ONCE, pathAt, type Source } from "./survey.ts";

/** Copies what a survey found, durably, and marks what cannot be copied as left out. A failure leaves a part made. */
export async function copyTree(run: Run, from: Spot, to: Spot, sources: readonly Source[], options: CopyOptions) {
  const { storage } = to;
  const can = mountOf(storage, to.path)?.capabilities;
  const [top] = sources;
  if (top?.kind === "other") throw failure("not_a_file", "copy", from.path);
  if (top?.kind === "symlink" && !can?.makeLink) throw unsupported("makeLink", to.path);

  const folders = sources.filter(({ kind }) => kind === "directory");
  const levels = [...(await groupPaced(folders, ({ key }) => key.split("/").length)).values()];
  for (const level of levels) {
    await forEachConcurrently(level, FOLDERS_AT_ONCE, async ({ key, mode }) => {
      options.signal?.throwIfAborted();
      await storage.makeFolder(pathAt(to, key));
      // Folders get their own modes last, and until then nobody else is to look in.
      if (key === "" && mode !== undefined) await storage.setAttributes(to.path, { mode: 0o700 }).catch(ignoreRefusal);
    });
  }

  const others = sources.filter(({ kind, isLeftOut }) => kind !== "directory" && !isLeftOut);
  const progress = trackProgress(run, others, folders.length > 0);
  await forEachConcurrently(others, run.fileSlot.concurrency, async (source) => {
    options.signal?.throwIfAborted();
    const original = { ...from, path: pathAt(from, source.key) };
    const copy = { ...to, path: pathAt(to, source.key) };
    if (source.kind === "file") await run.fileSlot(() => copyFile(original, copy, source, options, progress.addBytes));
    else if (source.kind !== "symlink" || !(await copyLink(original, copy, source, from))) source.isLeftOut = true;
    progress.addEntry();
  });

  await storage.sync?.([parentOf(to.path), ...folders.map(({ key }) => pathAt(to, key))]);
  // Children first, since making them changes a folder's time, and its mode may shut us out.
  for (const level of can?.setAttributes ? levels.reverse() : []) {
    await forEachConcurrently(level, FOLDERS_AT_ONCE, ({ key, mode, mtime }) =>
      storage.setAttributes(pathAt(to, key), { mode, mtime: mtime ?? undefined }).catch(ignoreRefusal),
    );
  }
}

/** A link that leads into the copied tree leads into the copy. False if the storage has no links. */
async function copyLink(original: Spot, copy: Spot, { key, link }: Source, top: Spot): Promise<boolean> {
  try {
    const text = await original.storage.readLink(original.path);
    const target = key !== "" && link?.target && isWithin(link.target, top.path) ? link.target : undefined;
    const mustChange = target && leavesTree(text, key.split("/").length - 2);
    await copy.storage.makeLink(copy.path, mustChange ? relativePathFrom(target, parentOf(original.path)) : text);
    return true;
  } catch (error) {
    if (isUnsupported(error) && key !== "") return false;
    throw error;
  }
}

/** Whether a link's text passes above the top of the tree, from a folder that deep in it. */
function leavesTree(text: string, depth: number): boolean {
  let level = depth;
  for (const segment of text.split("/")) {
    if (segment === "..") level--;
    else if (segment !== "" && segment !== ".") level++;
    if (level < 0) return true;
  }
  return text.startsWith("/");
}

function trackProgress({ progress }: Run, sources: readonly Source[], countsEntries: boolean) {
  const [reportEntries, reportBytes] = [progress.watchCopy("objects"), progress.watchCopy("bytes")];
  const total = sources.reduce((sum, { size }) => sum + (size ?? 0), 0);
  let [entries, bytes] = [0, 0];
  const report = () => {
    if (countsEntries) reportEntries(entries, sources.length);
    reportBytes(Math.min(bytes, total), total);
  };
  report();
  return {
    addEntry() {
      entries++;
      report();
    },
    addBytes(count: number) {
      bytes += count;
      report();
    },
  };
}
