import type { RootedPath } from "@treeline/shared/path";
import { runPlan } from "../../../files/plans/run-plan.tsx";
import { readTypedPath } from "../../../files/typed-path.ts";
import { gather } from "./gather.ts";
import { enqueue, type Refusal } from "./queue.ts";

export { UploadPanel } from "./upload-panel.tsx";

/** A folder is merged with one that has its name. */
export async function upload(picked: readonly (FileSystemEntry | File)[], folder: RootedPath): Promise<void> {
  const { files, emptyFolders, unreadable } = await gather(picked);
  const refusals: Refusal[] = unreadable.map((label) => ({ label, problem: "The browser cannot read it." }));

  function pathOf(label: string): RootedPath[] {
    const { path, problem = "It has no name." } = readTypedPath(folder, label);
    if (!path) refusals.push({ label, problem });
    return path ? [path] : [];
  }

  const paths = emptyFolders.flatMap(pathOf);
  if (paths.length > 0) await runPlan({ action: "mkdir", paths });
  const named = files.flatMap(({ label, file }) => pathOf(label).map((path) => ({ file, label, path })));
  enqueue(named, refusals);
}
