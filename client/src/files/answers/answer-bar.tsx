import type { Progress } from "@treeline/shared/api";
import type { ReactNode } from "react";
import { Button } from "../../ui/button.tsx";
import { formatCount, formatSize } from "../../ui/format.ts";
import { Spinner } from "../../ui/notice.tsx";
import type { Answer } from "./use-answer.ts";
import "./answers.css";

interface AnswerBarProps {
  answer: Answer<unknown>;
  /** What the button says that asks again after a stop or a failure. */
  again: string;
  status: string;
  /** Controls at the end of the bar. */
  children?: ReactNode;
}

/** Says how far an answer has come, and stops it. */
export function AnswerBar({ answer, again, status, children }: AnswerBarProps) {
  const { isRunning, progress, summary, stop, restart } = answer;
  return (
    <div className="banner answer-bar">
      {isRunning && <Spinner />}
      <p role="status" aria-busy={isRunning}>
        {status}
        {isRunning && progress && ` · ${describeProgress(progress)}`}
      </p>
      {!summary && <Button onClick={isRunning ? stop : restart}>{isRunning ? "Stop" : again}</Button>}
      {children}
    </div>
  );
}

export function describeProgress({ scanned, bytesRead }: Progress): string {
  const seen = `${formatCount(scanned, "entry", "entries")} seen`;
  return bytesRead > 0 ? `${seen}, ${formatSize(bytesRead)} read` : seen;
}

/** The status of an answer that has no summary. `found` is as in "3 matches". */
export function describeUnfinished({ error, isStopped }: Answer<unknown>, doing: string, found: string): string {
  if (isStopped) return `Stopped after ${found}`;
  return error ? `Broke off after ${found}` : `${doing}… ${found} so far`;
}
