import type { UploadQuery } from "@treeline/shared/api";
import { TreelineError } from "@treeline/shared/error";
import { childOf, fromBytes, ROOT, type RootedPath, toName, toPath } from "@treeline/shared/path";

const PAIR = /^([^\s,]+)(?: ([A-Za-z\d+/]*={0,2}))?$/;

/** The path that an upload asks for. General tus clients cannot put it in the address, and name the file in metadata. */
export function requestedPath({ path, into }: UploadQuery, header: string | undefined): RootedPath {
  const metadata = parseMetadata(header);
  if (path !== undefined && into === undefined) return path;
  // Uppy sends the text "null" for a file that was not picked as part of a folder.
  const relative = metadata.get("relativePath")?.replace(/^(null$|\/)/, "");
  const filename = metadata.get("filename");
  if (path === undefined && into !== undefined) {
    if (relative) return toPath(`${into === ROOT ? "" : into}/${relative}`);
    if (filename !== undefined) return toPath(childOf(into, toName(filename)));
  }
  const message = 'Give either "path", or "into" with a "filename" in the Upload-Metadata header.';
  throw new TreelineError("invalid_input", message);
}

/** Values are read as bytes, so that a name need not be UTF-8. */
function parseMetadata(header = ""): Map<string, string> {
  const pairs = header.trim() === "" ? [] : header.split(",");
  return new Map(
    pairs.map((pair) => {
      const [, key, value = ""] = PAIR.exec(pair.trim()) ?? [];
      if (key) return [key, fromBytes(Buffer.from(value, "base64"))];
      throw new TreelineError(
        "invalid_input",
        "Upload-Metadata must be pairs of a key and a base64 value, with commas.",
      );
    }),
  );
}
