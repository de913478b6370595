/** The state is kept at a PostgreSQL URL, or else in a folder. */
export function isDatabaseUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//.test(location);
}

/** What a message calls the state. A URL loses its password and its options, which may hold one too. */
export function describeState(location: string): string {
  if (!isDatabaseUrl(location)) return location;
  if (!URL.canParse(location)) return "the PostgreSQL URL";
  const { protocol, host, pathname } = new URL(location);
  return `${protocol}//${host}${pathname}`;
}
