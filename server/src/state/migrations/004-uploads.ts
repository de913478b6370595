import { key, required, type Schema } from "./columns.ts";

export interface UploadTables {
  uploads: {
    id: string;
    /** JSON: what was asked for, which never changes. */
    request: string;
    /** The staged folder of parts, on storage that cannot add to a file. */
    parts_id: string | null;
    /** How many bytes those parts hold. */
    parts_bytes: number;
    /** JSON: the address that the file is to have. Set once all of it is staged. */
    target: string | null;
    /** Set once the file has its name. */
    job_id: string | null;
    used_at: number;
  };
}

export async function createUploads({ schema }: Schema): Promise<void> {
  await schema
    .createTable("uploads")
    .addColumn("id", "text", key)
    .addColumn("request", "text", required)
    .addColumn("parts_id", "text")
    .addColumn("parts_bytes", "bigint", required)
    .addColumn("target", "text")
    .addColumn("job_id", "text")
    .addColumn("used_at", "bigint", required)
    .execute();
  await schema.createIndex("uploads_by_use").on("uploads").column("used_at").execute();
}
