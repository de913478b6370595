import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { ChildrenPage } from "@treeline/shared/api";
import type { Treeline } from "../../../server/src/testing/process.ts";
import { startSftpServer } from "../../../server/src/testing/servers/sftp.ts";
import { fileName } from "../data/names.ts";
import { apiUrl, timeRequest } from "../measure/http.ts";
import type { Row, Scenario } from "../scenario.ts";

/** Enough that the folder is cached rather than read for each request. */
const FILES = 20_000;
const GIVE_UP_MS = 10_000;

/** How long a cached listing hides what another program has changed. */
export const freshness: Scenario = {
  name: "freshness",
  data: [],
  programs: { sshd: "openssh-server" },
  async run(bench) {
    const folder = bench.scratch();
    for (let number = 0; number < FILES; number++) writeFileSync(join(folder, fileName(number)), "");
    const sftp = bench.own(await startSftpServer());
    let changes = 0;

    /** Each new name sorts before all earlier ones. */
    function addFile(): string {
      const name = `!${1_000_000 - ++changes}`;
      writeFileSync(join(folder, name), "");
      return name;
    }
    function growFile(): string {
      const name = fileName(++changes);
      truncateSync(join(folder, name), changes);
      return name;
    }
    async function row(work: string, location: string, order: Order, change: () => string): Promise<Row> {
      const measure = (server: Treeline) => bench.repeat(() => timeUntilFirst(server, order, change), 3);
      const samples = await bench.withTreeline([location], measure, sftp.env);
      return { work, unit: "ms", treeline: { samples }, target: { atMost: 2000 } };
    }

    return [
      await row("Another program's new file shows in a cached folder of 20,000", folder, BY_NAME, addFile),
      await row("A new size shows in its order by size", folder, LARGEST_FIRST, growFile),
      await row("A new file shows over SFTP", sftp.locationOf(folder), BY_NAME, addFile),
    ];
  },
};

const BY_NAME = { sort: "name", order: "asc" };
const LARGEST_FIRST = { sort: "size", order: "desc" };
type Order = typeof BY_NAME;

/** Changes the folder just after it was cached, which is the worst moment. `change` names the new first entry. */
async function timeUntilFirst(server: Treeline, order: Order, change: () => string): Promise<number> {
  async function firstName(refresh: boolean) {
    const answer = await timeRequest(apiUrl(server, "children", { path: "/", limit: 1, refresh, ...order }));
    return answer.json<ChildrenPage>().entries[0]?.name;
  }
  // The server does not trust a folder's time while it is this recent.
  await sleep(200);
  await firstName(true);
  const expected = change();
  const started = performance.now();
  while ((await firstName(false)) !== expected) {
    if (performance.now() - started > GIVE_UP_MS) throw new Error(`"${expected}" never came first.`);
    await sleep(20);
  }
  return performance.now() - started;
}
