export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** One measure from each run, as a row's figure. */
export function samplesOf<Key extends string>(runs: readonly Record<NoInfer<Key>, number>[], key: Key) {
  return { samples: runs.map((run) => run[key]) };
}

/** The times of these runs and the median of their peaks, as a row's figure. */
export function timeAndMemoryOf(runs: readonly { ms: number; peakMb: number }[]) {
  return { ...samplesOf(runs, "ms"), peakMb: median(samplesOf(runs, "peakMb").samples) };
}
