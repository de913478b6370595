import { TreelineError } from "@treeline/shared/error";
import type { Kysely, Selectable } from "kysely";
import type { Tables } from "../../state/tables.ts";

export type ShareRecord = Selectable<Tables["shares"]>;

export function findShare(db: Kysely<Tables>, by: "id" | "token", value: string): Promise<ShareRecord | undefined> {
  return db.selectFrom("shares").selectAll().where(by, "=", value).executeTakeFirst();
}

/** A visitor is not told which it is. */
export function shareGone(): TreelineError {
  return new TreelineError("not_found", "This link has expired or was revoked, or what it shared is no longer there.");
}
