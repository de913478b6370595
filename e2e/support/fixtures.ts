import { test as base } from "@playwright/test";
import { startTreeline, type Treeline } from "../../server/src/testing/process.ts";

interface Fixtures {
  /** Starts the built command with these arguments, and stops it after the test. */
  serve: typeof startTreeline;
  /** Uncaught errors and policy violations on any page. Any that is left at the end fails the test. */
  pageFaults: string[];
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  serve: async ({}, use, testInfo) => {
    const servers: Treeline[] = [];
    await use(async (args, options) => {
      const server = await startTreeline(args, options);
      servers.push(server);
      return server;
    });
    for (const server of servers) {
      await server.stop();
      if (testInfo.status !== "passed") await testInfo.attach("server log", { body: server.output.stderr });
    }
  },

  pageFaults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on("weberror", (fault) => faults.push(fault.error().stack ?? fault.error().message));
      context.on("console", (message) => {
        if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
      });
      await use(faults);
      base.expect(faults, "uncaught errors and policy violations").toEqual([]);
    },
    { auto: true },
  ],
});

export { expect } from "@playwright/test";
