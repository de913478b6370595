import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { startNginx } from "../../server/src/testing/servers/nginx.ts";
import { tempDir, writeTree } from "../../server/src/testing/tree.ts";
import { expect, test } from "../support/fixtures.ts";
import { partsOf } from "../support/page.ts";

// A name other than localhost, so that the page is not a secure context. The browser takes it for loopback.
const HOST = "files.test";
test.use({
  launchOptions: async ({ launchOptions }, use) =>
    use({
      ...launchOptions,
      args: [...(launchOptions.args ?? []), `--host-resolver-rules=MAP ${HOST} 127.0.0.1`, "--no-proxy-server"],
    }),
});

test("another program's changes appear in the listing and the tree, also after a restart", async ({ page, serve }) => {
  const files = Array.from({ length: 600 }, (_, index) => [`many/file ${index}`, ""]);
  const root = writeTree(tempDir(), Object.fromEntries(files));
  const server = await serve([root]);
  const { row, selected, treeItem } = partsOf(page);
  await page.goto(`${server.url}/browse/many?select=file%20400`);
  await expect(selected).toHaveText("file 400");
  const topOf = async (name: string) => (await row(name).boundingBox())?.y;
  const top = await topOf("file 400");

  writeTree(root, { "many/file 400b": "", "fresh/": "" });
  await expect(row("file 400b")).toBeVisible();
  await expect(treeItem("fresh")).toBeVisible();
  writeTree(root, { "many/file 399": "x".repeat(123) });
  await expect(row("file 399")).toContainText("123");
  writeTree(root, { "many/file 398b": "" });
  await expect(row("file 398b")).toBeVisible();
  expect(await topOf("file 400")).toBe(top);

  await server.stop();
  rmSync(join(root, "many/file 401"));
  await serve([root, "--port", new URL(server.url).port]);
  await expect(row("file 401")).toBeHidden();
  await expect(selected).toHaveText("file 400");
  expect(await topOf("file 400")).toBe(top);
});

test("ten tabs stay live on plain HTTP behind nginx, shares among them", async ({ context, serve }) => {
  const folders = Array.from({ length: 10 }, (_, index) => `folder${index}`);
  const root = writeTree(tempDir(), Object.fromEntries(folders.map((folder) => [`${folder}/first`, ""])));
  const nginx = await startNginx();
  try {
    const publicUrl = nginx.publicUrl.replace("127.0.0.1", HOST);
    const { link } = await serve([
      root,
      "--port",
      nginx.upstreamPort,
      "--base-path",
      "/files",
      "--public-url",
      publicUrl,
    ]);
    const tabs: Page[] = [];
    const share = async (path: string) => {
      const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ path }) };
      return tabs[0].evaluate(async (init) => (await (await fetch("api/shares", init)).json()).url, init);
    };
    for (const [index, folder] of folders.entries()) {
      const tab = await context.newPage();
      tabs.push(tab);
      if (index === 0) await tab.goto(publicUrl + new URL(link).search);
      await tab.goto(index < 7 ? `${publicUrl}/browse/${folder}` : await share(`/${folder}`));
      await expect(partsOf(tab).row("first")).toBeVisible();
    }
    expect(await tabs[0].evaluate(() => [isSecureContext, document.hidden])).toEqual([false, false]);

    async function expectAllToShow(name: string) {
      writeTree(root, Object.fromEntries(folders.map((folder) => [`${folder}/${name}`, ""])));
      for (const tab of tabs) await expect(partsOf(tab).row(name)).toBeVisible();
    }
    await expectAllToShow("second");
    // It is the oldest tab that listens for the others.
    await tabs.shift()?.close();
    await expectAllToShow("third");
  } finally {
    await nginx.stop();
  }
});
