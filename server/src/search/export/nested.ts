// Both formats take entries in tree order, and add the folders on the way to them.

import { isWithin, lineageOf, nameOf, parentOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { toTimestamp } from "../../listing/entry.ts";
import { batchesOf } from "../../pacing.ts";
import type { Match } from "../../storage/storage.ts";
import { refuseTooMany } from "../batch.ts";
import { type ExportContext, type Exported, quotedIf } from "./format.ts";

/** What would not show, or would be mistaken, in a line of text. */
const AWKWARD = /^["\s]|\s$|[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Surrogate}]/u;

interface Node extends Match {
  /** 1 for a child of the exported folder. */
  readonly level: number;
}

/** Takes the entries part by part, and gives them with their levels and their missing ancestors. */
function outliner(): (entries: readonly Match[]) => Node[] {
  const open: RootedPath[] = [];
  return (entries) =>
    entries.flatMap((entry) => {
      const parent = parentOf(entry.path);
      while (!isWithin(parent, open.at(-1) ?? ROOT)) open.pop();
      const known = open.at(-1) ?? ROOT;
      const missing = parent === known ? [] : lineageOf(parent).filter((path) => path.length > known.length);
      const ancestors = missing.reverse().map((path): Match => ({ path, kind: "directory" }));
      return [...ancestors, entry].map((match) => {
        const level = open.length + 1;
        if (match.kind === "directory") open.push(match.path);
        return { ...match, level };
      });
    });
}

/** `{ name, kind, size, mtime }` for each entry, `children` on each folder, and `skipped` on the outermost. */
export async function* nestedJson(parts: AsyncIterable<Exported>, { folder }: ExportContext) {
  const outline = outliner();
  const unread: { path: string; detail: string }[] = [];
  let text = `{"name":${JSON.stringify(folder === ROOT ? "" : nameOf(folder))},"kind":"directory","children":[`;
  let openLevel = 0;
  let isFirst = true;
  for await (const { entries, skipped } of parts) {
    for (const { path, detail } of skipped) unread.push({ path: `.${path}`, detail });
    for (const { path, kind, size = null, mtime = null, level } of outline(entries)) {
      const closing = "]}".repeat(openLevel - level + 1);
      const fields = JSON.stringify({ name: nameOf(path), kind, size, mtime: toTimestamp(mtime) });
      const isFolder = kind === "directory";
      text += `${closing}${isFirst && !closing ? "" : ","}\n${isFolder ? `${fields.slice(0, -1)},"children":[` : fields}`;
      openLevel = isFolder ? level : level - 1;
      isFirst = isFolder;
    }
    yield text;
    text = "";
  }
  yield `${text}${"]}".repeat(openLevel)}\n],"skipped":${JSON.stringify(unread)}}\n`;
}

/** As `tree` draws it. Whether an entry is the last in its folder shows only later, so all are gathered first. */
export async function* textTree(parts: AsyncIterable<Exported>) {
  const outline = outliner();
  const lines: { label: string; level: number; isLast: boolean }[] = [];
  const lastAtLevel: typeof lines = [];
  let notes = "";
  for await (const { entries, skipped } of parts) {
    for (const { path } of skipped) notes += `\nCould not be read: ${quotedIf(AWKWARD, `.${path}`)}`;
    for (const { path, kind, level } of outline(entries)) {
      const line = { label: quotedIf(AWKWARD, nameOf(path)) + (kind === "directory" ? "/" : ""), level, isLast: true };
      const sibling = lastAtLevel[level];
      if (sibling) sibling.isLast = false;
      lastAtLevel.splice(level);
      lastAtLevel[level] = line;
      lines.push(line);
    }
    refuseTooMany(lines.length, "A text tree");
  }

  yield ".\n";
  const indents = ["", ""];
  for await (const part of batchesOf(lines)) {
    let text = "";
    for (const { label, level, isLast } of part) {
      indents[level + 1] = indents[level] + (isLast ? "    " : "│   ");
      text += `${indents[level]}${isLast ? "└── " : "├── "}${label}\n`;
    }
    yield text;
  }
  if (notes) yield `${notes}\n`;
}
