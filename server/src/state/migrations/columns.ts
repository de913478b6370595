import type { ColumnDefinitionBuilder, Kysely } from "kysely";

/** What a migration is handed. */
export type Schema = Pick<Kysely<unknown>, "schema">;

export const required = (column: ColumnDefinitionBuilder) => column.notNull();
export const key = (column: ColumnDefinitionBuilder) => column.notNull().primaryKey();
export const ownedBy = (owner: string) => (column: ColumnDefinitionBuilder) =>
  column.notNull().references(owner).onDelete("cascade");
