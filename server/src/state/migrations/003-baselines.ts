import type { Schema } from "./columns.ts";

export type BaselineTables = Record<never, never>;

export async function createBaselines(_: Schema): Promise<void> {}
