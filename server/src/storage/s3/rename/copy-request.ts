import type { StorageClass } from "@aws-sdk/client-s3";
import { encodeComponent } from "@treeline/shared/path";
import type { Bucket } from "../bucket.ts";
import type { StoredObject } from "../pages.ts";

/** A server may copy in silence. This is the slowest rate that is waited for: 2 MB a second. */
const BYTES_PER_MS = 2000;

export function copyingMs(bytes: number): number {
  return Math.floor(bytes / BYTES_PER_MS);
}

/** Names the source of a copy, on condition that it is still this version. */
export function sourceFields(bucket: Bucket, { key, etag }: StoredObject) {
  return {
    CopySource: `${bucket.name}/${key.split("/").map(encodeComponent).join("/")}`,
    CopySourceIfMatch: `"${etag}"`,
  };
}

/** A copy falls to the standard class unless it is told otherwise. */
export function storageClassOf({ storageClass }: StoredObject): StorageClass | undefined {
  // A compatible server has classes of its own, which the SDK passes on but does not list.
  return storageClass === "STANDARD" ? undefined : (storageClass as StorageClass | undefined);
}

/** Sends the request that creates a key with the condition that it is free, if the server accepts one. */
export function unlessTaken<T>(
  bucket: Bucket,
  create: (condition: { IfNoneMatch?: string }) => Promise<T>,
): Promise<T> {
  return bucket.preferring(
    "conditional copy",
    () => create({ IfNoneMatch: "*" }),
    () => create({}),
  );
}
