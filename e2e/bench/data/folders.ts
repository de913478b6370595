import { randomFillSync } from "node:crypto";
import { closeSync, ftruncateSync, mkdirSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { type Dataset, dataset } from "./dataset.ts";
import { fileName, folderName, scramble } from "./names.ts";

const FILES_PER_FOLDER = 20;
const SUBFOLDERS = 8;
const BLOCK_BYTES = 50_000_000;

/** One folder of this many files. */
export function wideFolder(files: number): Dataset {
  return dataset(`wide-${files}`, (folder) => {
    for (let number = 0; number < files; number++) writeSparseFile(folder, number);
  });
}

/** One folder of this many empty folders. */
export function subfolders(count: number): Dataset {
  return dataset(`subfolders-${count}`, (folder) => {
    for (let number = 0; number < count; number++) mkdirSync(join(folder, folderName(number)));
  });
}

/** This many files, twenty to a folder. */
export function fileTree(files: number): Dataset {
  return dataset(`tree-${files}`, (root) => {
    for (const [index, folder] of treeFolders(files / FILES_PER_FOLDER).entries()) {
      mkdirSync(join(root, folder));
      for (let file = 0; file < FILES_PER_FOLDER; file++) {
        writeSparseFile(join(root, folder), index * FILES_PER_FOLDER + file);
      }
    }
  });
}

/** A folder that holds one file of random bytes, `large.bin`. Its size is a multiple of 50 MB. */
export function largeFile(bytes: number): Dataset {
  return dataset(`large-${bytes}`, (folder) => {
    const block = randomFillSync(Buffer.alloc(BLOCK_BYTES));
    const descriptor = openSync(join(folder, "large.bin"), "wx");
    for (let written = 0; written < bytes; ) written += writeSync(descriptor, block, written % BLOCK_BYTES);
    closeSync(descriptor);
  });
}

/** The relative paths of a tree in which each folder has eight subfolders. Parents come first. */
export function treeFolders(count: number, nameOf = folderName): string[] {
  const paths: string[] = [];
  for (let number = 0; number < count; number++) {
    paths.push(join(paths[Math.floor(number / SUBFOLDERS) - 1] ?? "", nameOf(number)));
  }
  return paths;
}

/** It has a size of up to 1 MB, and takes no room. */
function writeSparseFile(folder: string, number: number): void {
  const descriptor = openSync(join(folder, fileName(number)), "wx");
  ftruncateSync(descriptor, scramble(number, 8) % 1_000_000);
  closeSync(descriptor);
}
