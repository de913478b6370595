import type { DuplicateGroup, DuplicatesSummary, Entry } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { useMemo } from "react";
import { AnswerBar, describeUnfinished } from "../../files/answers/answer-bar.tsx";
import { type Answer, type Inquiry, useAnswer } from "../../files/answers/use-answer.ts";
import { ENTRIES_ID, focusList } from "../../files/commands.ts";
import { noteSelected, useLocation } from "../../files/location.ts";
import { relativeTo } from "../../files/place.ts";
import { currentSelection, selectionOf, soleEntry } from "../../files/selection.ts";
import { settings } from "../../files/settings.ts";
import { Button } from "../../ui/button.tsx";
import { formatCount, formatSize } from "../../ui/format.ts";
import { useStore } from "../../ui/store.ts";
import { FoundGrid } from "./found-grid.tsx";
import { FoundRows } from "./found-rows.ts";
import { QuestionHeader } from "./question-header.tsx";

const WORDS = {
  content: { title: "Duplicate files", member: "copies", nothing: "No two files have the same content" },
  name: {
    title: "Names that differ only in case or form",
    member: "names",
    nothing: "No two names in a folder are alike",
  },
};

interface Groups {
  found: FoundRows;
  count: number;
  /** All but the first entry of each group. */
  extras: Entry[];
}

/** Groups of files with equal content, or of siblings with all but equal names. */
export function Duplicates({ by }: { by: keyof typeof WORDS }) {
  const { folder } = useLocation().place;
  const hidden = useStore(settings.showHidden);
  const inquiry = useMemo(() => inquiryOf(folder, by, hidden), [folder, by, hidden]);
  const answer = useAnswer<Groups, DuplicateGroup, DuplicatesSummary>(inquiry);
  const { found, count, extras } = answer.results;

  function selectExtras() {
    const selection = selectionOf(extras);
    const sole = soleEntry(selection);
    currentSelection.set(selection);
    noteSelected(sole && relativeTo(folder, sole.path));
    focusList(ENTRIES_ID);
  }

  return (
    <>
      <QuestionHeader title={WORDS[by].title} />
      <AnswerBar answer={answer} again="Compare again" status={describe(answer, count)}>
        {count > 0 && <Button onClick={selectExtras}>Select all but the first of each</Button>}
      </AnswerBar>
      <FoundGrid label={WORDS[by].title} nothing={WORDS[by].nothing} found={found} answer={answer} />
    </>
  );
}

function inquiryOf(path: RootedPath, by: keyof typeof WORDS, hidden: boolean): Inquiry<Groups, DuplicateGroup> {
  return {
    route: "duplicates",
    // Empty files are all equal, and removing them frees nothing.
    query: { path, by, hidden, stat: true, minSize: by === "content" ? 1 : undefined },
    start: () => ({ found: new FoundRows(path), count: 0, extras: [] }),
    add(groups, { paths, entries = [] }) {
      groups.count++;
      const note = <span className="row-tag group-start">{formatCount(paths.length, "", WORDS[by].member)}</span>;
      for (const [index, facts] of entries.entries()) {
        const entry = groups.found.add({ ...facts, path: paths[index] ?? path }, { note: index === 0 && note });
        if (index > 0) groups.extras.push(entry);
      }
    },
  };
}

function describe(answer: Answer<DuplicatesSummary>, count: number): string {
  const groups = formatCount(count, "group");
  if (!answer.summary) return describeUnfinished(answer, "Comparing", groups);
  const { scanned, redundantBytes } = answer.summary;
  const found = `${groups} among ${formatCount(scanned, "entry", "entries")}`;
  return redundantBytes > 0 ? `${found} · ${formatSize(redundantBytes)} in extra copies` : found;
}
