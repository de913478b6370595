import { useMutation } from "@tanstack/react-query";
import type { PlanRequest } from "@treeline/shared/api";
import { nameOf, ROOT, type RootedPath } from "@treeline/shared/path";
import { quoted } from "../../files/job-words.ts";
import { followJob } from "../../files/jobs.ts";
import { startWhole } from "../../files/plans/plans.ts";
import { reveal } from "./changes.ts";

/** For a form that makes one entry: it stays open with a refusal, and otherwise closes and selects the entry. */
export function useMakeEntry(onClose: () => void) {
  return useMutation({
    async mutationFn({ wanted, path }: { wanted: PlanRequest; path: RootedPath }) {
      const job = await startWhole(wanted);
      if (!job) throw new Error(`${path === ROOT ? "The root" : quoted(nameOf(path))} already exists.`);
      onClose();
      if ((await followJob(job)).state === "done") reveal(path);
    },
  });
}
