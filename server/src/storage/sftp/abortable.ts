import { setMaxListeners } from "node:events";

// SFTP cannot take a request back. An abort only stops the waiting, and the work tidies up when its replies come.

export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  // A walk has hundreds of calls waiting on one signal.
  setMaxListeners(0, signal);
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

export async function* abortableStream<T>(stream: AsyncGenerator<T>, signal?: AbortSignal): AsyncGenerator<T> {
  try {
    for (;;) {
      const next = await abortable(stream.next(), signal);
      if (next.done) return;
      yield next.value;
    }
  } finally {
    stream.return(undefined).catch(() => {});
  }
}
