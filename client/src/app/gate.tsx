import { lazy, type ReactNode, Suspense } from "react";
import { admission } from "../files/info.ts";
import { LoadingNotice } from "../ui/notice.tsx";
import { useStore } from "../ui/store.ts";

const Entrance = lazy(async () => ({ default: (await import("../features/account/entrance.tsx")).Entrance }));

/** Shows its children only while the server lets the caller in. */
export function Gate({ children }: { children: ReactNode }) {
  const answer = useStore(admission);
  if (answer === "admitted") return children;
  const waiting = (
    <div className="app">
      <LoadingNotice />
    </div>
  );
  return <Suspense fallback={waiting}>{answer === "unknown" ? waiting : <Entrance refusal={answer} />}</Suspense>;
}
