import { ROOT, type RootedPath, toBytes } from "@treeline/shared/path";
import { failure } from "../failure.ts";
import type { Attributes, Content, WriteOptions } from "../storage.ts";
import { exactly, settableMode, wrongOffset } from "../writing.ts";
import { create, isSettableTime, lookAt } from "./entries.ts";
import { explainChange } from "./extensions.ts";
import { FileWriter } from "./file-writer.ts";
import type { Jail } from "./jail.ts";
import { openFile } from "./open-file.ts";
import { Refusal, unlessRefused } from "./refusal.ts";

export function writeFile(jail: Jail, path: RootedPath, content: Content, options: WriteOptions): Promise<void> {
  return createFilled(jail, path, options, (writer) => writer.pour(exactly(content, path, options)));
}

export async function appendToFile(jail: Jail, path: RootedPath, offset: number, content: Content): Promise<number> {
  const found = path === ROOT ? undefined : await lookAt(jail, path, "append");
  if (found?.kind !== "file" || found.size === null) throw failure("not_a_file", "append", path);
  if (found.size !== offset) throw wrongOffset(path, found.size, offset);
  const handle = await jail.session.open(jail.onServer(found.path), "write");
  if (handle instanceof Refusal) throw await explainChange(jail, handle, "append", found.path);
  const writer = new FileWriter(jail, found.path, handle, offset);
  await writer.pour(content).finally(() => writer.close());
  return writer.position;
}

/** OpenSSH 9 copies by itself. With any other server the bytes come here and go back. */
export async function copyFile(jail: Jail, from: RootedPath, to: RootedPath, signal?: AbortSignal): Promise<void> {
  const source = await openFile(jail, from);
  const { size, mtime, mode } = source;

  async function fill(writer: FileWriter): Promise<void> {
    await writer.copyFrom(source.handle, size, signal);
    await writer.pour(exactly(source.read(writer.position, size), to, { size: size - writer.position, signal }));
    const now = unlessRefused(await jail.session.fstat(source.handle), "copyFile", from);
    if (now.size !== size || now.mtime !== mtime) throw failure("stale", "copyFile", from);
  }

  await createFilled(jail, to, { mode, mtime: mtime ?? undefined }, fill).finally(() => source.close());
}

async function createFilled(
  jail: Jail,
  path: RootedPath,
  { mode, mtime }: Attributes,
  fill: (writer: FileWriter) => Promise<void>,
): Promise<void> {
  const { session } = jail;
  // A file that is to have its own mode must not be readable by others meanwhile.
  const first = mode === undefined ? {} : { mode: 0o600 };
  const { made, real } = await create(jail, path, "write", (at) => session.open(jail.onServer(at), "create", first));
  const writer = new FileWriter(jail, real, made, 0);
  try {
    await fill(writer).catch((error: unknown) => {
      writer.abandon();
      throw error;
    });
    await Promise.all([
      mode !== undefined && writer.setWherePossible({ mode: settableMode(mode, "file") }),
      mtime !== undefined && isSettableTime(mtime) && writer.setWherePossible({ mtime }),
    ]);
    await writer.close();
  } catch (error) {
    await removeUnfinished(jail, real).catch(() => {});
    throw error;
  }
}

/** A long write gives time for a link to take a folder's place, so the path is checked again. */
async function removeUnfinished(jail: Jail, path: RootedPath): Promise<void> {
  const found = await lookAt(jail, path, "write");
  if (found.path === path && found.kind === "file") await jail.session.command("remove", toBytes(jail.onServer(path)));
}
