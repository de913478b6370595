import { key, ownedBy, required, type Schema } from "./columns.ts";

export interface BaselineTables {
  /** `root`, `folder` and `owner` are an `Origin`. `summary` is JSON. */
  baselines: { id: string; root: string; folder: string; owner: string; summary: string; created_at: number };
  /** `content` is some thousand entries as JSON, deflated, in base 64. */
  baseline_pages: { baseline_id: string; position: number; content: string };
}

export async function createBaselines({ schema }: Schema): Promise<void> {
  await schema
    .createTable("baselines")
    .addColumn("id", "text", key)
    .addColumn("root", "text", required)
    .addColumn("folder", "text", required)
    .addColumn("owner", "text", required)
    .addColumn("summary", "text", required)
    .addColumn("created_at", "bigint", required)
    .execute();
  await schema
    .createTable("baseline_pages")
    .addColumn("baseline_id", "text", ownedBy("baselines.id"))
    .addColumn("position", "integer", required)
    .addColumn("content", "text", required)
    .addPrimaryKeyConstraint("baseline_pages_key", ["baseline_id", "position"])
    .execute();
}
