import * as z from "zod/mini";
import { PathSchema, Timestamp } from "./primitives.ts";

export const EntryKind = z.enum(["file", "directory", "symlink", "other"]);
export type EntryKind = z.infer<typeof EntryKind>;

/** Where a symlink leads. Only one that stays inside the root shows its target (a rooted path) and that target's kind. */
export const Link = z.object({
  state: z.enum(["inside", "outside", "dangling", "loop"]),
  target: z.optional(PathSchema),
  kind: z.optional(EntryKind),
});
export type Link = z.infer<typeof Link>;

export const Entry = z.object({
  /** Empty for the root. */
  name: z.string(),
  path: PathSchema,
  kind: EntryKind,
  size: z.nullable(z.number()),
  mtime: z.nullable(Timestamp),
  link: z.optional(Link),
});
export type Entry = z.infer<typeof Entry>;
