import { nameOf, ROOT } from "@treeline/shared/path";
import { forEachPaced } from "../../pacing.ts";
import type { State } from "../../state/state.ts";
import { mountOf, pathOf } from "../../storage/address.ts";
import type { Address, Storage } from "../../storage/storage.ts";
import type { Journal } from "../journal/journal.ts";
import { redirectsSince } from "../journal/redirects.ts";
import { Trace } from "../journal/trace.ts";
import type { GroupRow } from "../order/group.ts";
import { addressAt, tagRows } from "../order/row-state.ts";
import { type CheckedRow, markConflict, toRow } from "./checked-row.ts";

interface Renamed {
  readonly row: GroupRow;
  readonly newName: string;
  readonly locate: () => Address;
}

/** The unchecked rows that give a job's entries their old names back, wherever their folders have gone since. */
export async function reverseRows(state: State, journal: Journal, view: Storage, id: string): Promise<CheckedRow[]> {
  const batches = (await journal.batches(id)).filter(({ counts, moment }) => moment && counts.done + counts.failed > 0);
  const trace = new Trace();
  const renamed: Renamed[] = [];
  let next = 0;
  for await (const together of batches[0]?.moment ? redirectsSince(state.db, batches[0].moment) : []) {
    await trace.replay(together);
    for (let batch = batches[next]; batch && batch.moment === together[0]?.moment; batch = batches[++next]) {
      await forEachPaced(tagRows(id, batch.position, await journal.batch(id, batch.position)), (tagged) => {
        if (tagged.row.at === "source") return;
        const address = addressAt(tagged, tagged.row.at);
        renamed.push({ row: tagged.row, newName: nameOf(address), locate: trace.follow(address) });
      });
    }
  }
  const rows: CheckedRow[] = [];
  await forEachPaced(renamed.reverse(), (entry) => rows.push(reverse(view, entry)));
  return rows;
}

function reverse(view: Storage, { row, newName, locate }: Renamed): CheckedRow {
  const path = pathOf(view, locate());
  const reversed = toRow({ path: path ?? ROOT, kind: row.kind, name: nameOf(row.source) });
  if (!path) {
    markConflict(reversed, "not_found", `"${newName}" is no longer here.`);
  } else if (nameOf(path) !== newName && nameOf(path) !== reversed.name) {
    markConflict(reversed, "conflict", `"${newName}" has since been renamed to "${nameOf(path)}". Undo that first.`);
  } else if (mountOf(view, path)?.capabilities.lastingIdentity && row.kind === "directory") {
    // Not for files: editors save by replacing one, and it is still the same file to its owner.
    reversed.identity = row.identity;
  }
  return reversed;
}
