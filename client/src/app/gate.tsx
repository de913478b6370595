import type { ReactNode } from "react";
import { admission } from "../files/info.ts";
import { LoadingNotice } from "../ui/notice.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import { useStore } from "../ui/store.ts";

const waiting = (
  <div className="app">
    <LoadingNotice />
  </div>
);
const Entrance = onDemand(async () => (await import("../features/account/entrance.tsx")).Entrance, waiting);

/** Shows its children only while the server lets the caller in. */
export function Gate({ children }: { children: ReactNode }) {
  const answer = useStore(admission);
  if (answer === "admitted") return children;
  return answer === "unknown" ? waiting : <Entrance refusal={answer} />;
}
