import type { Schema } from "./columns.ts";

export type UploadTables = Record<never, never>;

export async function createUploads(_: Schema): Promise<void> {}
