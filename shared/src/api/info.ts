import * as z from "zod/mini";
import { PathSchema } from "./primitives.ts";

export const Health = z.object({ status: z.literal("ok") });

export const StorageKind = z.enum(["local", "sftp", "s3", "webdav"]);
export type StorageKind = z.infer<typeof StorageKind>;

/** What the page needs to know about the caller's view. */
export const Info = z.object({
  version: z.string(),
  /** What to call the root: the name of the one location, or empty when several are mounted. */
  rootName: z.string(),
  readOnly: z.boolean(),
  mounts: z.array(z.object({ path: PathSchema, kind: StorageKind, maxNameBytes: z.int() })),
});
export type Info = z.infer<typeof Info>;
