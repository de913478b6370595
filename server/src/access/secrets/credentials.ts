import type { Insertable, Kysely, Selectable, Transaction } from "kysely";
import { newId } from "../../changes/new-id.ts";
import type { Tables } from "../../state/tables.ts";
import { hasExpired } from "../times.ts";
import { digestOf, newSecret } from "./secret.ts";

export type Credential = Selectable<Tables["credentials"]>;

type Terms = Omit<Insertable<Tables["credentials"]>, "id" | "secret_hash" | "created_at">;

/** The secret is returned this once. Only its hash is kept. */
export async function issueCredential(tx: Transaction<Tables>, terms: Terms) {
  // The prefix lets a secret scanner recognise a token that was committed somewhere.
  const secret = (terms.kind === "token" ? "treeline_" : "") + newSecret();
  await tx.deleteFrom("credentials").where("expires_at", "<=", Date.now()).execute();
  const credential = await tx
    .insertInto("credentials")
    .values({ ...terms, id: newId(), secret_hash: digestOf(secret), created_at: Date.now() })
    .returningAll()
    .executeTakeFirstOrThrow();
  return { credential, secret };
}

/** Undefined also for one that has expired. */
export async function findCredential(
  db: Kysely<Tables>,
  kind: Credential["kind"],
  secret: string | undefined,
): Promise<Credential | undefined> {
  if (secret === undefined) return undefined;
  const found = await db
    .selectFrom("credentials")
    .selectAll()
    .where("secret_hash", "=", digestOf(secret))
    .executeTakeFirst();
  return found?.kind === kind && !hasExpired(found) ? found : undefined;
}
