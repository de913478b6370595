// A path starts with "./", as `find` writes it, so that no program takes a name for an option or a formula.

import { toTimestamp } from "../../listing/entry.ts";
import { toCell } from "../../text/cell.ts";
import { type Exported, exactly, quotedIf } from "./format.ts";

/** Without it, Excel reads the file in a legacy code page. */
const BYTE_ORDER_MARK = "\ufeff";

export async function* pathList(parts: AsyncIterable<Exported>) {
  for await (const { entries } of parts) {
    yield exactly(entries.map(({ path }) => `${quotedIf(/\p{Cc}/u, `.${path}`)}\n`).join(""));
  }
}

export async function* nulSeparatedPaths(parts: AsyncIterable<Exported>) {
  for await (const { entries } of parts) yield exactly(entries.map(({ path }) => `.${path}\0`).join(""));
}

/** What could not be looked into has a row of the kind `skipped`, beside its own. */
export async function* csvTable(parts: AsyncIterable<Exported>) {
  // Every path is quoted, since a spreadsheet may also split at semicolons and tabs.
  const cellOf = (path: string) => `"${toCell(path.slice(1)).replaceAll('"', '""')}"`;
  let header = `${BYTE_ORDER_MARK}path,kind,size,modified\r\n`;
  for await (const { entries, skipped } of parts) {
    const rows = entries.map(
      ({ path, kind, size, mtime = null }) => `${cellOf(path)},${kind},${size ?? ""},${toTimestamp(mtime) ?? ""}\r\n`,
    );
    yield header + rows.join("") + skipped.map(({ path }) => `${cellOf(path)},skipped,,\r\n`).join("");
    header = "";
  }
  yield header;
}
