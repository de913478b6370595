import type { Schema } from "./columns.ts";

export type AccessTables = Record<never, never>;

export async function createAccess(_: Schema): Promise<void> {}
