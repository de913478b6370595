// Apart from the schemas, so that the page can have these without them.

export const EVENT_LIMITS = {
  foldersPerStream: 256,
  foldersPerServer: 4096,
  /** A stream with nothing to tell sends an empty line this often. */
  heartbeatMs: 15_000,
} as const;
