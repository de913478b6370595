import type { Tag } from "@aws-sdk/client-s3";
import { encodeComponent } from "@treeline/shared/path";
import { ignoreRefusal } from "../../failure.ts";
import type { Errand } from "../bucket.ts";
import type { StoredObject } from "../pages.ts";
import { headOfUnchanged, storageClassOf } from "./copy-request.ts";

/** What a plain copy in one piece would carry over by itself, and the key that the object is encrypted with. */
export async function propertiesOf(errand: Errand, object: StoredObject) {
  const [head, tags] = await Promise.all([headOfUnchanged(errand, object), tagsOf(errand, object)]);
  const fields = {
    ContentType: head.ContentType,
    ContentEncoding: head.ContentEncoding,
    ContentLanguage: head.ContentLanguage,
    ContentDisposition: head.ContentDisposition,
    CacheControl: head.CacheControl,
    Expires: Date.parse(head.ExpiresString ?? "") ? new Date(head.ExpiresString ?? "") : undefined,
    Metadata: head.Metadata,
    ServerSideEncryption: head.ServerSideEncryption,
    SSEKMSKeyId: head.SSEKMSKeyId,
    StorageClass: storageClassOf(object),
    Tagging: asQuery(tags),
  };
  return { fields, tags };
}

/** Ceph drops the tags that come with a copy or the start of an upload. */
export async function restoreTags({ bucket, call }: Errand, key: string, tags: Tag[]): Promise<void> {
  if (tags.length === 0) return;
  const input = { Bucket: bucket.name, Key: key, Tagging: { TagSet: tags } };
  await bucket.send(call, (s3, options) => s3.putObjectTagging(input, options)).catch(ignoreRefusal);
}

/** None where the server has no tags, or does not let us read them. */
async function tagsOf({ bucket, call }: Errand, { key }: StoredObject): Promise<Tag[]> {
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
