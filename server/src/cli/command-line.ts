import { parseArgs } from "node:util";
import { TreelineError } from "@treeline/shared/error";

const FLAGS = {
  port: { type: "string" },
  host: { type: "string" },
  state: { type: "string" },
  "read-only": { type: "boolean" },
  "base-path": { type: "string" },
  "public-url": { type: "string" },
  config: { type: "string" },
  "cache-size": { type: "string" },
  "log-level": { type: "string" },
  open: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type Flag = keyof typeof FLAGS;

export interface CommandLine {
  /** As they were typed. A switch without a value is `"true"`. */
  readonly flags: Partial<Record<Flag, string>>;
  readonly locations: readonly string[];
}

export const HELP = `Usage: treeline [[NAME=]LOCATION...] [options]

Serves a web file browser. One location is the root; named ones are its top-level folders.

Locations:
  DIR                             A folder (default: the current one)
  sftp://USER@HOST:PORT/PATH      Options: ?identity=FILE&knownHosts=FILE
  s3://BUCKET/PREFIX              Options: ?endpoint=URL&region=NAME
  dav://USER@HOST:PORT/PATH       WebDAV; davs:// for TLS

Options:
  --port NUMBER       Port to listen on; 0 picks a free one (default: 8080)
  --host ADDRESS      Address to listen on (default: 127.0.0.1)
  --read-only         Refuse every change
  --open              Open the page in a browser
  --base-path PATH    Serve under this path, such as /files
  --public-url URL    The address that people open when a proxy stands in front
  --state DIR         Where the journal is kept (default: ~/.local/state/treeline)
  --config FILE       Read settings and locations from a JSON file
  --cache-size SIZE   Memory for cached listings, such as 512M or 2G (default: 96M)
  --log-level LEVEL   silent, error, warn, info or debug (default: info)
  -h, --help          Show this help
  -v, --version       Show the version

Each setting also has a variable: --read-only is TREELINE_READ_ONLY=true, and so on.
With --public-url, or a --host that is not loopback, the printed link carries an access token.

Examples:
  treeline ~/Pictures --open
  treeline photos=./pics backup=sftp://me@nas/srv/backup --read-only`;

/** Throws `invalid_input` for an unknown flag or a missing value. */
export function parseCommandLine(args: string[]): CommandLine {
  // Strict parsing would word its own errors, over several lines.
  const { tokens, positionals } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const flags: CommandLine["flags"] = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!isFlag(name)) throw unknownFlag(rawName);
    if (FLAGS[name].type === "string" && (value === undefined || (!inlineValue && value.startsWith("--")))) {
      throw new TreelineError("invalid_input", `${rawName} needs a value.`);
    }
    flags[name] = value ?? "true";
  }
  return { flags, locations: positionals };
}

function isFlag(name: string): name is Flag {
  return Object.hasOwn(FLAGS, name);
}

function unknownFlag(typed: string): TreelineError {
  const letters = (text: string) => text.toLowerCase().replace(/[^a-z]/g, "");
  const meant = Object.keys(FLAGS).find((name) => letters(typed) && letters(name).startsWith(letters(typed)));
  const remedy = meant ? `Did you mean --${meant}?` : "treeline --help lists the flags.";
  return new TreelineError("invalid_input", `Unknown flag ${typed}. ${remedy}`);
}
