import type { CompletedPart } from "@aws-sdk/client-s3";
import { hasCode } from "@treeline/shared/error";
import { encodeComponent } from "@treeline/shared/path";
import { isTransient } from "../../failure.ts";
import type { CopySource } from "../../storage.ts";
import type { StoredObject } from "../pages.ts";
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
  const properties = await propertiesOf(move, source);
  const { UploadId } = await bucket.send(call, (s3, options) =>
    s3.createMultipartUpload({ ...target, ...properties }, options),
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
    const reply = await unlessTaken(bucket, (condition) => {
      const input = { ...upload, ...condition, MultipartUpload: { Parts: parts } };
      return bucket.send(call, (s3, options) => s3.completeMultipartUpload(input, options), copyingMs(partBytes));
    });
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

/** What a copy in one piece would carry over by itself, and the key that the source is encrypted with. */
async function propertiesOf(move: Move, source: StoredObject) {
  const { bucket, call } = move;
  const input = { Bucket: bucket.name, Key: source.key, IfMatch: `"${source.etag}"` };
  const head = await bucket.send(call, (s3, options) => s3.headObject(input, options));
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
    Tagging: await tagsOf(move, source),
  };
}

/** As a query string. Nothing where the server has no tags, or does not let us read them. */
async function tagsOf({ bucket, call }: Move, { key }: StoredObject): Promise<string | undefined> {
  const reply = await bucket
    .send(call, (s3, options) => s3.getObjectTagging({ Bucket: bucket.name, Key: key }, options))
    .catch(ignoreRefusal);
  const pairs = reply?.TagSet?.map(({ Key = "", Value = "" }) => `${encodeComponent(Key)}=${encodeComponent(Value)}`);
  return pairs?.join("&") || undefined;
}

function ignoreRefusal(error: unknown): undefined {
  if (hasCode(error, "forbidden", "not_found", "conflict")) return undefined;
  throw error;
}
