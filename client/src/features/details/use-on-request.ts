import { useEffect, useRef, useState } from "react";
import { messageOf } from "../../files/api.ts";

export interface Calculation<Result> {
  isRunning?: boolean;
  /** From 0 to 1, if known. */
  progress?: number;
  result?: Result;
  error?: string;
}

type Calculate<Result> = (signal: AbortSignal, report: (progress: number) => void) => Promise<Result>;

/** Work that runs only when it is asked for, and stops when its component goes. */
export function useOnRequest<Result>() {
  const [calculation, setCalculation] = useState<Calculation<Result>>({});
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  function stop() {
    running.current?.abort();
    setCalculation({});
  }

  function start(calculate: Calculate<Result>) {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    const update = (next: Calculation<Result>) => signal.aborted || setCalculation(next);
    update({ isRunning: true });
    calculate(signal, (progress) => update({ isRunning: true, progress })).then(
      (result) => update({ result }),
      (error) => update({ error: messageOf(error) }),
    );
  }

  return { ...calculation, start, stop };
}
