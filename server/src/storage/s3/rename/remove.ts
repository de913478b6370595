import { forEachAtOnce } from "../at-once.ts";
import { removeObject } from "../entries.ts";
import type { StoredObject } from "../pages.ts";
import { ignoreRefusal, isRefusal, Unsupported } from "../refusal.ts";
import type { Move } from "./move.ts";

/** S3 takes 1,000, but some servers work through them one by one before they answer. */
const BATCH_KEYS = 100;
/** Keys that XML would refuse or alter, and so could name another object in a batch. */
const UNFIT_FOR_XML = /[\p{Cc}\u2028\ufffe\uffff]|^\s|\s$/u;
const PASSING_FAILURE = /^(InternalError|SlowDown|ServiceUnavailable|OperationAborted|NotImplemented)$/;

/**
 * Removes each object if it is still this version, where the server can check that. One that it refuses to remove
 * stays without an error, so the caller has to look at what is left.
 */
export async function removeObjects(move: Move, objects: readonly StoredObject[]): Promise<void> {
  const batchable = objects.length > 1 ? objects.filter(({ key }) => !UNFIT_FOR_XML.test(key)) : [];
  const singles = objects.length > 1 ? objects.filter(({ key }) => UNFIT_FOR_XML.test(key)) : [...objects];
  const batches = Array.from({ length: Math.ceil(batchable.length / BATCH_KEYS) }, (_, index) =>
    batchable.slice(index * BATCH_KEYS, (index + 1) * BATCH_KEYS),
  );
  await forEachAtOnce(batches, move.width(), async (batch) => {
    const again = await move.bucket.preferring(
      "batch delete",
      () => removeBatch(move, batch),
      async () => batch,
    );
    singles.push(...again);
  });
  await forEachAtOnce(singles, move.width(), (object) => removeObject(move, object).catch(ignoreRefusal));
}

/** Resolves to the objects that are worth another try on their own. A batch can fail key by key inside a 200. */
async function removeBatch({ bucket, call }: Move, batch: readonly StoredObject[]): Promise<readonly StoredObject[]> {
  const send = (conditional: boolean) => {
    const Objects = batch.map(({ key, etag }) => ({ Key: key, ETag: conditional ? `"${etag}"` : undefined }));
    const input = { Bucket: bucket.name, Delete: { Objects, Quiet: true } };
    return bucket.send(call, (s3, options) => s3.deleteObjects(input, options));
  };
  try {
    const { Errors = [] } = await bucket.preferring(
      "conditional delete",
      () => send(true),
      () => send(false),
    );
    const failed = new Set(Errors.filter(({ Code }) => PASSING_FAILURE.test(Code ?? "")).map(({ Key }) => Key));
    return batch.filter(({ key }) => failed.has(key));
  } catch (error) {
    if (error instanceof Unsupported || !isRefusal(error)) throw error;
    return batch;
  }
}
