import { hasCode } from "@treeline/shared/error";
import { bareEtag } from "../../http/remote-file.ts";
import type { StoredObject } from "../pages.ts";
import { copyInParts } from "./copy-in-parts.ts";
import { copyingMs, sourceFields, storageClassOf, unlessTaken } from "./copy-request.ts";
import type { Move } from "./move.ts";

/** Resolves to the copy's ETag. Fails with `stale` or `not_found` if the server finds a condition unmet. */
export async function copyObject(move: Move, source: StoredObject, key: string, signal?: AbortSignal): Promise<string> {
  const inParts = source.size > move.bucket.settings.multipartThreshold;
  const etag = inParts ? await copyInParts(move, source, key, signal) : await copyWhole(move, source, key);
  return bareEtag(etag) ?? (await findObject(move, key))?.etag ?? "";
}

export async function findObject({ bucket, call }: Move, key: string): Promise<StoredObject | undefined> {
  try {
    const head = await bucket.send(call, (s3, options) => s3.headObject({ Bucket: bucket.name, Key: key }, options));
    const mtime = head.LastModified?.getTime() ?? null;
    const etag = bareEtag(head.ETag) ?? "";
    return { key, size: head.ContentLength ?? 0, mtime, etag, storageClass: head.StorageClass };
  } catch (error) {
    if (hasCode(error, "not_found")) return undefined;
    throw error;
  }
}

/** The server carries over the content type, the metadata and the tags by itself. */
async function copyWhole({ bucket, call }: Move, source: StoredObject, key: string): Promise<string | undefined> {
  const input = {
    Bucket: bucket.name,
    Key: key,
    StorageClass: storageClassOf(source),
    ...sourceFields(bucket, source),
  };
  const reply = await unlessTaken(bucket, (condition) =>
    bucket.send(call, (s3, options) => s3.copyObject({ ...input, ...condition }, options), copyingMs(source.size)),
  );
  return reply.CopyObjectResult?.ETag;
}
