import type { RootedPath } from "@treeline/shared/path";

/** A remote location as the user gave it, taken apart. */
export interface RemoteLocation {
  readonly scheme: "sftp" | "s3" | "dav" | "davs";
  readonly user: string | undefined;
  /** A host name, an `ssh` alias, an IPv6 address without its brackets, or a bucket. */
  readonly host: string;
  readonly port: number | undefined;
  readonly path: RootedPath;
  /** From the URL's query and the config file. Only the keys that the backend declares get here. */
  readonly options: Readonly<Record<string, string>>;
}

/** What each remote backend's `index.ts` exports, beside the function that makes its storage. */
export interface RemoteOptionKeys {
  /** Allowed in the URL's query and in the config file. */
  readonly open: readonly string[];
  /** Allowed only in the config file, since a command line is visible to other users. */
  readonly secret: readonly string[];
  /** Those of the keys above that name a file on this machine. A backend gets them as absolute paths. */
  readonly files?: readonly string[];
}
