import { parentOf } from "@treeline/shared/path";
import type { Insertable, Transaction } from "kysely";
import { chunksOf } from "../../pacing.ts";
import type { Tables } from "../../state/tables.ts";
import type { Address } from "../../storage/storage.ts";
import { hasPrivateSource, relocates } from "../order/change.ts";
import { addressAt, type TaggedRow } from "../order/row-state.ts";
import { itemIdAt } from "../trash/item-name.ts";
import { movePins, pinAt } from "./pins.ts";
import { recordRedirects } from "./redirects.ts";
import { pack } from "./stored-address.ts";

const ROWS_PER_STATEMENT = 500;

/** Brings redirects, pins, anchors and the list of the trash up to a batch that has settled. Gives the next moment. */
export async function recordEffects(
  tx: Transaction<Tables>,
  rows: readonly TaggedRow[],
  actor: string | undefined,
): Promise<number> {
  const moves = rows
    .filter(({ row }) => relocates(row.op) && row.at !== "source")
    .map((tagged) => ({
      source: tagged.row.source,
      target: addressAt(tagged, tagged.row.at),
      wasCopied: tagged.row.wasCopied ?? false,
    }));
  const moment = await recordRedirects(tx, moves);
  await movePins(tx, moves);
  await addToTrash(tx, rows, { moment, actor: actor ?? null, trashed_at: Date.now() });

  const done = rows.map(({ row }) => row).filter((row) => row.at === "target" && !row.error);
  const taken = done.flatMap((row) => (hasPrivateSource(row.op) && itemIdAt(row.source)) || []);
  for (const ids of chunksOf(taken, ROWS_PER_STATEMENT)) await tx.deleteFrom("trash").where("id", "in", ids).execute();

  const pruned = done.flatMap((row) => (row.op === "prune" ? pack(row.source) : []));
  for (const addresses of chunksOf(pruned, ROWS_PER_STATEMENT)) {
    const pins = tx.selectFrom("pins").select("id").where("address", "in", addresses);
    await tx.updateTable("anchors").set({ lost_at: Date.now() }).where("pin_id", "in", pins).execute();
  }
  return moment;
}

async function addToTrash(
  tx: Transaction<Tables>,
  rows: readonly TaggedRow[],
  common: Pick<Tables["trash"], "moment" | "actor" | "trashed_at">,
): Promise<void> {
  const pins = new Map<Address, string>();
  async function pinOfFolder(entry: Address): Promise<string> {
    const id = pins.get(parentOf(entry)) ?? (await pinAt(tx, parentOf(entry)));
    pins.set(parentOf(entry), id);
    return id;
  }

  const items: Insertable<Tables["trash"]>[] = [];
  for (const { row, tag } of rows) {
    const item = row.op === "trash" && row.at === "target" ? row.target : row.backup;
    if (!item) continue;
    const origin = row.backup ? row.target : row.source;
    items.push({
      ...common,
      id: tag,
      bin_id: await pinOfFolder(item),
      folder_id: await pinOfFolder(origin),
      origin: pack(origin),
      kind: row.kind,
      size: row.size ?? null,
      is_version: row.backup ? 1 : 0,
    });
  }
  for (const chunk of chunksOf(items, ROWS_PER_STATEMENT)) await tx.insertInto("trash").values(chunk).execute();
}
