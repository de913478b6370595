import { key, ownedBy, required, type Schema } from "./columns.ts";

export async function createJournal({ schema }: Schema): Promise<void> {
  const statements = [
    schema.createTable("settings").addColumn("key", "text", key).addColumn("value", "text", required),
    schema
      .createTable("presets")
      .addColumn("owner", "text", required)
      .addColumn("name", "text", required)
      .addColumn("definition", "text", required)
      .addPrimaryKeyConstraint("presets_key", ["owner", "name"]),
    schema
      .createTable("plans")
      .addColumn("id", "text", key)
      .addColumn("view", "text", required)
      .addColumn("summary", "text", required)
      .addColumn("used_at", "bigint", required)
      .addColumn("job_id", "text"),
    schema
      .createTable("plan_pages")
      .addColumn("plan_id", "text", ownedBy("plans.id"))
      .addColumn("position", "integer", required)
      .addColumn("counts", "text", required)
      .addColumn("content", "text", required)
      .addPrimaryKeyConstraint("plan_pages_key", ["plan_id", "position"]),
    schema
      .createTable("jobs")
      .addColumn("id", "text", key)
      .addColumn("turn", "bigint", (column) => column.notNull().unique())
      .addColumn("moment", "bigint", required)
      .addColumn("state", "text", required)
      .addColumn("outline", "text", required)
      .addColumn("tally", "text", required)
      .addColumn("detail", "text")
      .addColumn("cancelled_at", "bigint")
      .addColumn("undo_of", "text")
      .addColumn("undone_by", "text")
      .addColumn("created_at", "bigint", required)
      .addColumn("finished_at", "bigint"),
    schema.createIndex("jobs_by_end").on("jobs").column("finished_at"),
    schema
      .createTable("job_batches")
      .addColumn("job_id", "text", ownedBy("jobs.id"))
      .addColumn("position", "integer", required)
      .addColumn("counts", "text", required)
      .addColumn("moment", "bigint")
      .addColumn("content", "text", required)
      .addPrimaryKeyConstraint("job_batches_key", ["job_id", "position"]),
    schema
      .createTable("copies")
      .addColumn("job_id", "text", ownedBy("jobs.id"))
      .addColumn("step", "text", required)
      .addColumn("part", "integer", required)
      .addColumn("committed_at", "bigint")
      .addColumn("sources", "text", required)
      .addPrimaryKeyConstraint("copies_key", ["job_id", "step", "part"]),
    schema
      .createTable("redirects")
      .addColumn("id", "integer", key)
      .addColumn("moment", "integer", required)
      .addColumn("source", "blob", required)
      .addColumn("target", "blob", required),
    schema.createIndex("redirects_by_source").on("redirects").columns(["source", "moment"]),
    schema
      .createTable("pins")
      .addColumn("id", "text", key)
      .addColumn("address", "blob", required)
      .addColumn("in_trash", "integer", required)
      .addColumn("former", "text", required),
    schema.createIndex("pins_by_address").on("pins").column("address"),
    schema
      .createTable("anchors")
      .addColumn("id", "text", key)
      .addColumn("pin_id", "text", required)
      .addColumn("kind", "text", required)
      .addColumn("identity", "text")
      .addColumn("lost_at", "bigint"),
    schema
      .createTable("staged")
      .addColumn("id", "text", key)
      .addColumn("pin_id", "text", required)
      .addColumn("used_at", "bigint", required)
      .addColumn("job_id", "text"),
    schema
      .createTable("trash")
      .addColumn("id", "text", key)
      .addColumn("bin_id", "text", required)
      .addColumn("folder_id", "text", required)
      .addColumn("origin", "blob", required)
      .addColumn("moment", "bigint", required)
      .addColumn("kind", "text", required)
      .addColumn("size", "bigint")
      .addColumn("is_version", "integer", required)
      .addColumn("actor", "text")
      .addColumn("trashed_at", "bigint", required),
    schema.createIndex("trash_by_time").on("trash").columns(["trashed_at", "id"]),
  ];
  for (const statement of statements) await statement.execute();
}
