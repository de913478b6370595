import type { ChildrenPage } from "@treeline/shared/api";
import { naturalKeyText } from "@treeline/shared/path";
import type { Dataset } from "../data/dataset.ts";
import { checkSameOrder, checkSameValue } from "./agreement.ts";
import { timeCommand } from "./command.ts";
import { apiUrl, timeRequest } from "./http.ts";

export const PAGE_ENTRIES = 200;

type PageQuery = { path: string; offset?: number; filter?: string; sort?: string; version?: string };

/** Asks for a page, and checks it against all the names that the listing should hold, in their order. */
export async function timePage(server: { url: string }, query: PageQuery, expected: readonly string[]) {
  const answer = await timeRequest(apiUrl(server, "children", query));
  const { entries, total, offset, version } = answer.json<ChildrenPage>();
  checkSameValue("ls", total, expected.length);
  const names = entries.map(({ name }) => name);
  checkSameOrder("ls", names, expected.slice(offset, offset + PAGE_ENTRIES));
  return { ms: answer.ms, version };
}

export async function timeLs(folder: Dataset): Promise<number> {
  return (await timeCommand("ls -f >/dev/null", { cwd: folder.path })).ms;
}

/** What `ls` finds in a folder of files, put in natural order by plain string comparison. */
export async function namesInOrder(folder: Dataset): Promise<string[]> {
  const { lines } = await timeCommand("ls -UA", { cwd: folder.path });
  return lines
    .map((name) => `${naturalKeyText(name)}\0/${name}`)
    .sort()
    .map((keyed) => keyed.slice(keyed.lastIndexOf("/") + 1));
}
