const PREFIX = "/s/";

/** Below the base path. */
export function sharePath(token: string): string {
  return PREFIX + token;
}

/** Takes the share out of a request's address, which leaves one that the ordinary routes answer. */
export function splitShareUrl(url: string, basePath: string): { token: string; url: string } | undefined {
  if (!url.startsWith(PREFIX, basePath.length) || !url.startsWith(basePath)) return undefined;
  const [, token, rest = ""] = /^([\w-]+)([/?].*)?$/s.exec(url.slice(basePath.length + PREFIX.length)) ?? [];
  return token === undefined ? undefined : { token, url: basePath + (rest.startsWith("/") ? rest : `/${rest}`) };
}

/** Finds a token also in an address that was mistyped, or cut short by a few letters. */
export function withoutShareToken(url: string): string {
  return url.replace(/(\/|%2F)s(\/|%2F)[\w-]{24,}/gi, `${PREFIX}TOKEN`);
}
