import type { Role, UserSource } from "@treeline/shared/api";
import { key, required, type Schema } from "./columns.ts";

/** Times are milliseconds since 1970. Paths and names of entries are JSON, which keeps their stray bytes. */
export interface AccessTables {
  users: {
    id: string;
    name: string;
    /** The name without letter case, by which it is unique and looked up. */
    name_key: string;
    source: UserSource;
    /** Who the user is to an OpenID provider: its issuer and their `sub`. */
    subject: string | null;
    password_hash: string | null;
    role: Role;
    /** The root as it was given. Once it is attached, only the anchor counts. */
    root_path: string;
    root_anchor: string | null;
    created_at: number;
  };
  shares: {
    id: string;
    token: string;
    anchor: string;
    name: string;
    kind: "file" | "directory";
    creator_id: string | null;
    password_hash: string | null;
    created_at: number;
    expires_at: number | null;
  };
  /** A session or an API token belongs to a user. A pass, given for a share's password, belongs to the share. */
  credentials: {
    id: string;
    secret_hash: string;
    kind: "session" | "token" | "pass";
    user_id: string | null;
    share_id: string | null;
    name: string | null;
    created_at: number;
    used_at: number | null;
    expires_at: number | null;
  };
  attempts: { key: string; failures: number; ends_at: number };
}

export async function createAccess({ schema }: Schema): Promise<void> {
  const statements = [
    schema
      .createTable("users")
      .addColumn("id", "text", key)
      .addColumn("name", "text", required)
      .addColumn("name_key", "text", (column) => column.notNull().unique())
      .addColumn("source", "text", required)
      .addColumn("subject", "text", (column) => column.unique())
      .addColumn("password_hash", "text")
      .addColumn("role", "text", required)
      .addColumn("root_path", "text", required)
      .addColumn("root_anchor", "text")
      .addColumn("created_at", "bigint", required),
    schema
      .createTable("shares")
      .addColumn("id", "text", key)
      .addColumn("token", "text", (column) => column.notNull().unique())
      .addColumn("anchor", "text", required)
      .addColumn("name", "text", required)
      .addColumn("kind", "text", required)
      .addColumn("creator_id", "text", (column) => column.references("users.id").onDelete("cascade"))
      .addColumn("password_hash", "text")
      .addColumn("created_at", "bigint", required)
      .addColumn("expires_at", "bigint"),
    schema.createIndex("shares_by_creator").on("shares").column("creator_id"),
    schema
      .createTable("credentials")
      .addColumn("id", "text", key)
      .addColumn("secret_hash", "text", (column) => column.notNull().unique())
      .addColumn("kind", "text", required)
      .addColumn("user_id", "text", (column) => column.references("users.id").onDelete("cascade"))
      .addColumn("share_id", "text", (column) => column.references("shares.id").onDelete("cascade"))
      .addColumn("name", "text")
      .addColumn("created_at", "bigint", required)
      .addColumn("used_at", "bigint")
      .addColumn("expires_at", "bigint"),
    schema.createIndex("credentials_by_user").on("credentials").column("user_id"),
    schema.createIndex("credentials_by_expiry").on("credentials").column("expires_at"),
    schema
      .createTable("attempts")
      .addColumn("key", "text", key)
      .addColumn("failures", "integer", required)
      .addColumn("ends_at", "bigint", required),
  ];
  for (const statement of statements) await statement.execute();
}
