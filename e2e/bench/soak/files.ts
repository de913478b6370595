import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checksumOf, type Site } from "./client.ts";

const [FOLDERS, FILES] = [5, 8];

/** Fills a client's folder with files that all differ, and gives their checksums. */
export function seed(folder: string): string[] {
  return Array.from({ length: FOLDERS * FILES }, (_, number) => {
    const [content, parent] = [randomBytes(4096), join(folder, `folder-${number % FOLDERS}`)];
    mkdirSync(parent, { recursive: true });
    writeFileSync(join(parent, `file-${number}`), content);
    return checksumOf(content);
  });
}

/** Compares what is on disk with what has to be. The staged file of an upload that was given up may be anything. */
export function audit(roots: readonly string[], { offered, stored }: Site) {
  const entries = roots.flatMap((root) => readdirSync(root, { recursive: true, withFileTypes: true }));
  const isStaged = (name: string) => /^\.treeline-[0-9a-f]{20}$/.test(name);
  const files = entries.filter((entry) => entry.isFile() && !isStaged(entry.name));
  const found = files.map((file) => checksumOf(readFileSync(join(file.parentPath, file.name))));
  const distinct = new Set(found);
  const faults = {
    lost: [...stored].filter((checksum) => !distinct.has(checksum)).length,
    damaged: found.filter((checksum) => !offered.has(checksum)).length,
    doubled: found.length - distinct.size,
    "under a temporary name": entries.filter(({ name }) => name.startsWith(".treeline-") && !isStaged(name)).length,
  };
  return { files: found.length, faults };
}
