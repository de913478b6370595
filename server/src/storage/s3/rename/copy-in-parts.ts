import type { CompletedPart, Tag } from "@aws-sdk/client-s3";
import { encodeComponent } from "@treeline/shared/path";
import { isTransient } from "../../failure.ts";
import type { CopySource } from "../../storage.ts";
import type { StoredObject } from "../pages.ts";
import { isRefusal } from "../refusal.ts";
import { copyingMs, sourceFields, storageClassOf, unlessTaken } from "./copy-request.ts";
import { forEachAtOnce, type Move } from "./move.ts";

const MIN_PART_BYTES = 5 * 2 ** 20;
const USUAL_PART_BYTES = 64 * 2 ** 20;
const MAX_PARTS = 10_000;
const CONCURRENT_PARTS = 4;

/** The key appears only once every part is there. Resolves to its ETag. */
export async function copyInParts(move: Move, source: StoredObject, key: string, signal?: AbortSignal) {
  const { bucket, call } = move;
  const target = { Bucket: bucket.name, Key: key };
  const [properties, TagSet] = await Promise.all([propertiesOf(move, source), tagsOf(move, source)]);
  const { UploadId } = await bucket.send(call, (s3, options) =>
    s3.createMultipartUpload({ ...target, ...properties, Tagging: asQuery(TagSet) }, options),
  );
  const upload = { ...target, UploadId };
  const wantedBytes = Math.min(bucket.settings.multipartThreshold, USUAL_PART_BYTES);
  const partBytes = Math.max(wantedBytes, MIN_PART_BYTES, Math.ceil(source.size / MAX_PARTS));
  const parts = Array.from({ length: Math.ceil(source.size / partBytes) }, (_, index): CompletedPart => {
    return { PartNumber: index + 1 };
  });
  try {
    await forEachAtOnce([...parts.entries()], CONCURRENT_PARTS, async ([index, part]) => {
      signal?.throwIfAborted();
      const range = `bytes=${index * partBytes}-${Math.min((index + 1) * partBytes, source.size) - 1}`;
      // AWS refuses a range of a source that is smaller than a part can be.
      const CopySourceRange = parts.length > 1 ? range : undefined;
      const input = { ...upload, ...sourceFields(bucket, source), PartNumber: part.PartNumber, CopySourceRange };
      const reply = await bucket.send(call, (s3, options) => s3.uploadPartCopy(input, options), copyingMs(partBytes));
      part.ETag = reply.CopyPartResult?.ETag;
    });
    // Ceph takes no notice of a copy's condition, so the parts could be from two versions of the source.
    await headOfUnchanged(move, source);
    const reply = await unlessTaken(bucket, (condition) => {
      const input = { ...upload, ...condition, MultipartUpload: { Parts: parts } };
      return bucket.send(call, (s3, options) => s3.completeMultipartUpload(input, options), copyingMs(partBytes));
    });
    if (TagSet.length > 0) {
      // Ceph drops the tags that an upload was begun with.
      const input = { ...target, Tagging: { TagSet } };
      await bucket.send(call, (s3, options) => s3.putObjectTagging(input, options)).catch(ignoreRefusal);
    }
    return reply.ETag;
  } catch (error) {
    // A server that is not answering is not asked again. The next attempt clears the upload away.
    if (!isTransient(error)) await abortUpload(move, key, UploadId);
    throw error;
  }
}

/** Clears away the parts that an attempt left when it was cut off. They are hidden, but are paid for. */
export async function abortUploads(move: Move, sources: readonly CopySource[]): Promise<void> {
  const { bucket, call } = move;
  const large = sources.filter(({ size }) => size > bucket.settings.multipartThreshold);
  await forEachAtOnce(large, move.width(), async (source) => {
    const key = bucket.keyOf(move.to) + source.key;
    const reply = await bucket
      .send(call, (s3, options) => s3.listMultipartUploads({ Bucket: bucket.name, Prefix: key }, options))
      .catch(ignoreRefusal);
    for (const upload of reply?.Uploads ?? []) if (upload.Key === key) await abortUpload(move, key, upload.UploadId);
  });
}

async function abortUpload({ bucket, call }: Move, Key: string, UploadId: string | undefined): Promise<void> {
  await bucket
    .send(call, (s3, options) => s3.abortMultipartUpload({ Bucket: bucket.name, Key, UploadId }, options))
    .catch(ignoreRefusal);
}

/** Fails with `stale` if the object is no longer this version. */
function headOfUnchanged({ bucket, call }: Move, { key, etag }: StoredObject) {
  const input = { Bucket: bucket.name, Key: key, IfMatch: `"${etag}"` };
  return bucket.send(call, (s3, options) => s3.headObject(input, options));
}

/** What a copy in one piece would carry over by itself, and the key that the source is encrypted with. */
async function propertiesOf(move: Move, source: StoredObject) {
  const head = await headOfUnchanged(move, source);
  return {
    ContentType: head.ContentType,
    ContentEncoding: head.ContentEncoding,
    ContentLanguage: head.ContentLanguage,
    ContentDisposition: head.ContentDisposition,
    CacheControl: head.CacheControl,
    Expires: Date.parse(head.ExpiresString ?? "") ? new Date(head.ExpiresString ?? "") : undefined,
    Metadata: head.Metadata,
    ServerSideEncryption: head.ServerSideEncryption,
    SSEKMSKeyId: head.SSEKMSKeyId,
    StorageClass: storageClassOf(source),
  };
}

/** None where the server has no tags, or does not let us read them. */
async function tagsOf({ bucket, call }: Move, { key }: StoredObject): Promise<Tag[]> {
  const reply = await bucket
    .send(call, (s3, options) => s3.getObjectTagging({ Bucket: bucket.name, Key: key }, options))
    .catch(ignoreRefusal);
  return reply?.TagSet ?? [];
}

function asQuery(tags: readonly Tag[]): string | undefined {
  return (
    tags.map(({ Key = "", Value = "" }) => `${encodeComponent(Key)}=${encodeComponent(Value)}`).join("&") || undefined
  );
}

function ignoreRefusal(error: unknown): undefined {
  if (isRefusal(error)) return undefined;
  throw error;
}
