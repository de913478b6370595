import type { FolderEvent } from "@treeline/shared/api";
import type { RootedPath } from "@treeline/shared/path";
import { followFolders } from "./event-stream.ts";
import type { Duty } from "./tabs.ts";

/** Keeps one stream open for whatever the tab's duty is. */
export class Relay {
  readonly #tell: (events: FolderEvent[]) => void;
  readonly #versions = new Map<RootedPath, string | null>();
  #dutyKey: string | undefined;
  #current: AbortController | undefined;
  /** Stays open until the current one is, so that no change falls between the two. */
  #previous: AbortController | undefined;

  constructor(tell: (events: FolderEvent[]) => void) {
    this.#tell = tell;
  }

  assign(duty: Duty | undefined): void {
    const key = JSON.stringify(duty);
    if (key === this.#dutyKey) return;
    this.#dutyKey = key;
    for (const path of this.#versions.keys()) if (!duty?.paths.includes(path)) this.#versions.delete(path);
    this.#previous?.abort();
    const previous = this.#current;
    this.#previous = previous;
    this.#current = duty && new AbortController();
    if (!duty || !this.#current) {
      previous?.abort();
      return;
    }
    const hear = (events: FolderEvent[]) => {
      for (const { path, version } of events) this.#versions.set(path, version);
      if (events.length > 0) this.#tell(events);
    };
    void followFolders({ ...duty, hear, onOpen: () => previous?.abort() }, this.#current.signal);
  }

  /** For a tab that has just turned to a folder which was being watched already. */
  repeatVersions(): void {
    const events = Array.from(this.#versions, ([path, version]): FolderEvent => ({ event: "watching", path, version }));
    if (events.length > 0) this.#tell(events);
  }
}
