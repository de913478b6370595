import { namesOf, parentOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { type Counter, numberReader, partOf, type Target, type TemplatePiece } from "@treeline/shared/rename";
import { forEachConcurrently } from "../select/concurrently.ts";
import { forEachInSlices, sortInSlices } from "../select/slices.ts";
import { isUnreadable } from "../select/unreadable.ts";
import { type Draft, groupByFolder, isFolder, type Sources } from "./draft.ts";

export interface Numbering {
  readonly counter: Counter;
  readonly pieces: readonly TemplatePiece[];
  readonly target: Target | undefined;
}

/** Hands each row its number, in the counter's order. With `afterHighest`, a row that has one already gets none. */
export async function forEachNumbered(
  sources: Sources,
  numbering: Numbering,
  drafts: readonly Draft[],
  signal: AbortSignal,
  visit: (draft: Draft, number: string) => void,
): Promise<void> {
  const { start = 1, step = 1, padding = 0, perFolder, afterHighest } = numbering.counter;
  const scopeOf = (folder: RootedPath) => (perFolder ? folder : ROOT);
  const next = new Map<RootedPath, number>();
  const numbered = new Set<Draft>();

  if (afterHighest) {
    await forEachConcurrently(sources.view, await groupByFolder(drafts, signal), async ([folder, siblings]) => {
      const highest = await findHighest(sources, numbering, folder, siblings, numbered, signal);
      next.set(scopeOf(folder), Math.max(next.get(scopeOf(folder)) ?? start, highest + step));
    });
  }
  await forEachInSlices(await inCounterOrder(drafts, numbering.counter, signal), signal, (draft) => {
    if (numbered.has(draft)) return;
    const scope = scopeOf(parentOf(draft.path));
    const number = next.get(scope) ?? start;
    next.set(scope, number + step);
    visit(draft, String(number).padStart(padding, "0"));
  });
}

/** The highest number in the folder, or minus infinity. Adds the rows that have a number to `numbered`. */
async function findHighest(
  { view, listings }: Sources,
  { pieces, target }: Numbering,
  folder: RootedPath,
  drafts: readonly Draft[],
  numbered: Set<Draft>,
  signal: AbortSignal,
): Promise<number> {
  const read = numberReader(pieces, namesOf(folder).at(-1) ?? "");
  let highest = Number.NEGATIVE_INFINITY;

  function hasNumber(name: string, ofFolder: boolean): boolean {
    const number = read(partOf(name, ofFolder, target) ?? "");
    highest = Math.max(highest, number ?? highest);
    return number !== undefined;
  }

  const names = await listings.names(view, folder, signal).catch((error) => {
    if (isUnreadable(error)) return [];
    throw error;
  });
  // These names come without kinds, so each is read both ways.
  await forEachInSlices(names, signal, (name) => hasNumber(name, false) || hasNumber(name, true));
  await forEachInSlices(drafts, signal, (draft) => hasNumber(draft.name, isFolder(draft)) && numbered.add(draft));
  return highest;
}

async function inCounterOrder(
  drafts: readonly Draft[],
  { order = "preview", descending }: Counter,
  signal: AbortSignal,
) {
  const ascending =
    order === "preview"
      ? drafts
      : await sortInSlices(drafts, signal, (a, b) => (a.stat?.[order] ?? 0) - (b.stat?.[order] ?? 0));
  return descending ? ascending.toReversed() : ascending;
}
