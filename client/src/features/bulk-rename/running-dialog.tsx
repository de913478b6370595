import { useMutation, useQuery } from "@tanstack/react-query";
import type { Job } from "@treeline/shared/api";
import { type ReactNode, useEffect, useEffectEvent } from "react";
import { getJson, sendJson } from "../../files/api.ts";
import { followJob, isFinished } from "../../files/jobs.ts";
import { JobProgress } from "../../files/renames/job-progress.tsx";
import { JobResults } from "../../files/renames/job-results.tsx";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Banner } from "../../ui/notice.tsx";

const POLL_MS = 200;

/** Shows a job at work. It closes when every row has succeeded, and otherwise stays to show which did not. */
export function RunningDialog({ title, started, onClose }: { title: ReactNode; started: Job; onClose(): void }) {
  const { data: job, error } = useQuery({
    queryKey: ["jobs", started.id],
    queryFn: ({ signal }) => getJson<Job>(`jobs/${started.id}`, {}, signal),
    initialData: started,
    staleTime: 0,
    refetchInterval: ({ state }) => (state.data && isFinished(state.data) ? false : POLL_MS),
  });
  const cancel = useMutation({ mutationFn: () => sendJson("POST", `jobs/${job.id}/cancel`) });
  const hasEnded = isFinished(job);

  const reportEnd = useEffectEvent(() => {
    if (job.state === "done") onClose();
    void followJob(job);
  });
  useEffect(() => {
    if (!hasEnded) return;
    // Following a job that has ended renders at once, which an effect may not.
    const timer = setTimeout(() => reportEnd());
    return () => clearTimeout(timer);
  }, [hasEnded]);

  function close() {
    onClose();
    if (!hasEnded) void followJob(job);
  }

  const footer = (
    <>
      <JobProgress job={job} />
      {!hasEnded && (
        <Button disabled={cancel.isPending || cancel.isSuccess} onClick={() => cancel.mutate()}>
          Cancel
        </Button>
      )}
      <Button variant="primary" autoFocus onClick={close}>
        {hasEnded ? "Done" : "Continue in the background"}
      </Button>
    </>
  );
  const failure = error ?? cancel.error;
  return (
    <Dialog title={title} size="large" footer={footer} onClose={close}>
      {failure && <Banner tone="warning">{failure.message}</Banner>}
      <JobResults job={job} />
    </Dialog>
  );
}
