import { isUnicode, type RootedPath, toBytes } from "@treeline/shared/path";
import type { Match, Storage } from "../../storage/storage.ts";

/** Some of what is exported. Its paths count from the exported folder. */
export interface Exported {
  readonly entries: readonly Match[];
  /** What could not be looked into. */
  readonly skipped: readonly { readonly path: RootedPath; readonly detail: string }[];
}

export interface ExportContext {
  readonly view: Storage;
  readonly folder: RootedPath;
  readonly signal: AbortSignal;
}

export type Writer = (parts: AsyncIterable<Exported>, context: ExportContext) => AsyncIterable<string | Uint8Array>;

/** The text with each name's own bytes, also where they are not UTF-8. */
export function exactly(text: string): string | Uint8Array {
  return isUnicode(text) ? text : toBytes(text);
}

const NAMED_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** In double quotes with C's escapes, as Git writes it, if `awkward` finds anything in the text. */
export function quotedIf(awkward: RegExp, text: string): string {
  if (!awkward.test(text)) return text;
  const octal = (character: string) =>
    Array.from(toBytes(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  const escaped = text.replace(
    /["\\\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Surrogate}]/gu,
    (found) => NAMED_ESCAPES[found] ?? octal(found).join(""),
  );
  return `"${escaped}"`;
}
