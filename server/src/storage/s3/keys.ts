import { byteLength, compareBytes, isName, isUnicode, type Name, toBytes } from "@treeline/shared/path";

export const MAX_KEY_BYTES = 1024;

/** Whether S3 could hold this key. Asking about any other is pointless, and the SDK cannot even encode some. */
export function isKey(text: string): boolean {
  return isUnicode(text) && byteLength(text) <= MAX_KEY_BYTES;
}

/** Whether a path can lead through this part of a key. It cannot through the middle of `a//b` or `a/../b`. */
export function isKeySegment(text: string): text is Name {
  return isName(text) && isUnicode(text);
}

/** The order in which S3 lists. */
export function compareKeys(a: string, b: string): number {
  return compareBytes(toBytes(a), toBytes(b));
}
