// Reads a zip with programs that share no code with the one that wrote it.

import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Tree, tempDir } from "../../testing/tree.ts";

const run = promisify(execFile);
const OPTIONS = { maxBuffer: 2 ** 28, env: { ...process.env, LC_ALL: "C.UTF-8" } };

const READ_AS_TREE = `
import json, stat, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as archive:
    members = []
    for info in archive.infolist():
        name = info.filename if info.flag_bits & 0x800 else info.filename.encode("cp437").decode("utf-8", "surrogateescape")
        text = archive.read(info).decode("utf-8", "surrogateescape") if info.file_size < 2**28 else str(info.file_size)
        members.append([name, {"link": text} if stat.S_ISLNK(info.external_attr >> 16) else text])
print(json.dumps(members))`;

export function saveZip(bytes: Uint8Array): string {
  const file = join(tempDir(), "saved.zip");
  writeFileSync(file, bytes);
  return file;
}

/** Python's reading, with checksums checked. Every folder has a key. A file of 256 MiB or more has its size for text. */
export async function readWithPython(file: string): Promise<Tree> {
  const members = JSON.parse((await run("python3", ["-c", READ_AS_TREE, file], OPTIONS)).stdout);
  const tree = Object.fromEntries(members);
  if (Object.keys(tree).length < members.length) throw new Error("The zip holds a name twice.");
  return tree;
}

/** Resolves to a new folder with what `unzip` made of the members, or of all. Even a warning fails it. */
export async function unpackWithUnzip(file: string, ...members: string[]): Promise<string> {
  const folder = tempDir();
  // Without "-^" it drops control characters from names.
  await run("unzip", ["-q", "-n", "-^", file, ...members, "-d", folder], OPTIONS);
  return folder;
}
