import * as fs from "node:fs";
import { join } from "node:path";
import type { EntryKind } from "@treeline/shared/api";
import type { Name } from "@treeline/shared/path";
import { KINDS } from "../../entry-batch.ts";
import { toBuffer } from "./host-path.ts";
import type { Folder, HostStat, Jail, Visitor } from "./jail.ts";
import { attempt, systemError } from "./system-error.ts";

const { O_NOCTTY, O_NOFOLLOW, O_NONBLOCK, O_RDONLY } = fs.constants;

/** Without `statx`, Node gives every entry its change time as its birth time, and a rename alters that. */
const top = fs.statSync("/", { bigint: true });
const TELLS_BIRTH = process.platform !== "linux" || top.birthtimeNs !== top.ctimeNs;

/** A jail of `node:fs` alone. It checks each folder and then uses its path, so a swap between the two can mislead it. */
export const portableJail: Jail = { openRoot: openFolder };

function openFolder(path: string): Folder {
  const self = toHostStat(fs.lstatSync(toBuffer(path), { bigint: true }));
  if (self.kind !== "directory") throw systemError("ENOTDIR");

  const hostPath = (name?: Name) => toBuffer(name === undefined ? path : joinBelow(path, name));
  const lstat = (name: Name) => fs.lstatSync(hostPath(name), { bigint: true, throwIfNoEntry: false });

  return {
    open: (below) => openFolder(joinBelow(path, below)),
    stat(name) {
      const stats = attempt(() => lstat(name), "ENAMETOOLONG");
      return stats && toHostStat(stats);
    },
    statSelf: () => self,
    hostPath,
    scan: (visit) => scanWhole(hostPath(), visit),
    openFile: (name) => openRegularFile(hostPath(name)),
    renameExclusively: () => false,
    syncFileSystem: () => false,
    close() {},
  };
}

/** Node's folder handles cannot move between threads, so this scan never stops early. */
function scanWhole(path: Buffer, visit: Visitor): false {
  // Node accepts this encoding here, and then gives Buffers for names, but its types do not say so.
  const folder = fs.opendirSync(path, { encoding: "buffer" as BufferEncoding, bufferSize: 1024 });
  try {
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) {
      const name = entry.name as unknown as Buffer;
      visit(name, 0, name.length, KINDS.indexOf(kindOf(entry)), undefined);
    }
    return false;
  } finally {
    folder.closeSync();
  }
}

function openRegularFile(path: Buffer): number | undefined {
  if (!fs.lstatSync(path).isFile()) return undefined;
  // The flags keep a link, FIFO or terminal that has just taken the file's place from doing harm.
  const descriptor = fs.openSync(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
  if (fs.fstatSync(descriptor).isFile()) return descriptor;
  fs.closeSync(descriptor);
  return undefined;
}

function joinBelow(folder: string, below: string): string {
  // Windows would read these as a separator, a drive or a stream.
  if (process.platform === "win32" && /[\\:]/.test(below)) throw systemError("EINVAL");
  return join(folder, below);
}

function toHostStat(stats: fs.BigIntStats): HostStat {
  return {
    kind: kindOf(stats),
    size: Number(stats.size),
    mtime: Number(stats.mtimeMs),
    device: Number(stats.dev),
    inode: stats.ino,
    birth: TELLS_BIRTH ? stats.birthtimeNs : 0n,
  };
}

function kindOf(entry: fs.Dirent | fs.BigIntStats): EntryKind {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "directory";
  return entry.isSymbolicLink() ? "symlink" : "other";
}
