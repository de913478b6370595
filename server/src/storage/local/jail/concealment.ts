import { type Name, toBytes } from "@treeline/shared/path";
import { KINDS } from "../../entry-batch.ts";
import { decode } from "./host-path.ts";
import { type Folder, type HostStat, isSameEntry, type Visitor } from "./jail.ts";
import type { ConcealedFolder } from "./root.ts";
import { attempt } from "./system-error.ts";

const DIRECTORY = KINDS.indexOf("directory");

/** Recognises concealed folders by what they are, whatever path led to them. */
export class Concealment {
  readonly #stats: readonly HostStat[];
  readonly #clues: readonly { inode: number; name: Uint8Array }[];

  constructor(folders: readonly ConcealedFolder[]) {
    this.#stats = folders.map(({ stat }) => stat);
    this.#clues = folders.map(({ stat, name }) => ({ inode: Number(stat.inode & 0xffffffffn), name: toBytes(name) }));
  }

  hides(stat: HostStat): boolean {
    return this.#stats.some((concealed) => isSameEntry(concealed, stat));
  }

  hidesFolder(folder: Folder): boolean {
    return this.#stats.length > 0 && this.hides(folder.statSelf());
  }

  /** A visitor for the folder that passes on all but concealed entries. */
  filter(folder: Folder, visit: Visitor): Visitor {
    if (this.#stats.length === 0) return visit;
    return (bytes, start, end, kind, inode) => {
      if (kind === DIRECTORY && this.#isSuspect(bytes, start, end, inode)) {
        // A folder lists only valid names.
        const stat = attempt(() => folder.stat(decode(bytes, start, end) as Name));
        if (stat && this.hides(stat)) return;
      }
      visit(bytes, start, end, kind, inode);
    };
  }

  /** Saves a `stat` for nearly every subfolder. The name counts too, as a mount point is listed with another inode. */
  #isSuspect(bytes: Buffer, start: number, end: number, inode: number | undefined): boolean {
    for (const clue of this.#clues) {
      if (inode === undefined || inode === clue.inode) return true;
      if (end - start === clue.name.length && clue.name.every((byte, at) => byte === bytes[start + at])) return true;
    }
    return false;
  }
}
