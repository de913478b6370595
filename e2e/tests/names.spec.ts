import { escapeGlob } from "@treeline/shared/glob";
import { encodeComponent, isUnicode } from "@treeline/shared/path";
import { ALL_AWKWARD_NAMES } from "@treeline/shared/testing";
import { readTree, tempDir, writeTree } from "../../server/src/testing/tree.ts";
import { expect, test } from "../support/fixtures.ts";
import { partsOf } from "../support/page.ts";

/** Each name as a file, and as a folder whose child tells which one it is. */
function treeOf(names: string[]) {
  return Object.fromEntries(
    names.flatMap((name, index) => [
      [`files/${name}`, `content ${index}`],
      [`${name}/child-${index}`, ""],
    ]),
  );
}

test("every awkward name is listed, and no two look the same", async ({ page, serve }) => {
  const { url } = await serve([writeTree(tempDir(), treeOf(ALL_AWKWARD_NAMES))]);
  const { names, tree } = partsOf(page);
  await page.setViewportSize({ width: 1280, height: 1700 });
  await page.goto(`${url}/browse/files?select=.hidden`);
  const treeNames = tree.locator('[aria-level="2"]');
  await expect(names).toHaveCount(ALL_AWKWARD_NAMES.length);
  await expect(treeNames).toHaveCount(ALL_AWKWARD_NAMES.length + 1);

  const asSeen = (text: string) => text.normalize("NFC").replace(/[\p{C}\s\ufffd]/gu, "");
  for (const list of [names, treeNames]) {
    const seen = (await list.allTextContents()).map(asSeen);
    expect(new Set(seen).size).toBe(seen.length);
  }
});

test("every awkward name can be linked, filtered for, renamed and renamed back", async ({ page, serve }) => {
  test.slow();
  const tree = treeOf(ALL_AWKWARD_NAMES);
  const root = writeTree(tempDir(), tree);
  const { url } = await serve([root]);
  const { names, selected, newName, dialog, filter } = partsOf(page);
  // Without the tree's rows and the details there is far less to draw.
  await page.setViewportSize({ width: 700, height: 400 });

  /** As Forward does. The server must answer the link too, but loading the page anew for each is slow. */
  async function follow(link: string) {
    expect((await page.request.get(link)).headers()["content-type"]).toContain("text/html");
    await page.evaluate((address) => {
      history.pushState(null, "", address);
      dispatchEvent(new PopStateEvent("popstate"));
    }, link);
  }

  /** Changes the last character, which also fits a name at the length limit, and then changes it back. */
  async function renameAndBack(name: string, isAt: (name: string) => Promise<void>) {
    const isAtLimit = name.length > 80;
    const edits = isAtLimit ? ["Backspace", name[0]] : ["~", "Backspace"];
    for (const [step, edit] of edits.entries()) {
      await page.keyboard.press("F2");
      await newName.press("End");
      await (edit === "Backspace" ? page.keyboard.press(edit) : page.keyboard.insertText(edit));
      await page.keyboard.press("Enter");
      await isAt(step === 1 ? name : isAtLimit ? name.slice(0, -1) : `${name}~`);
      await expect(dialog).toBeHidden();
    }
  }

  const loadedAnew = ["a%2Fb", "a\\b.txt", "caf\udce9", "api", "s"];
  await page.goto(url);
  for (const [index, name] of ALL_AWKWARD_NAMES.entries()) {
    await test.step(encodeComponent(name), async () => {
      const folderLink = `${url}/browse/${encodeComponent(name)}`;
      await (loadedAnew.includes(name) ? page.goto(folderLink) : follow(folderLink));
      await expect(names).toHaveText([`child-${index}`]);
      await renameAndBack(name, async (now) => {
        await page.waitForFunction((link) => location.href === link, `${url}/browse/${encodeComponent(now)}`);
        await expect(names).toHaveText([`child-${index}`]);
      });

      await follow(`${url}/browse/files?filter=${encodeComponent(escapeGlob(name))}&select=${encodeComponent(name)}`);
      const link = await selected.getAttribute("href");
      expect(await (await page.request.get(link)).text()).toBe(`content ${index}`);
      // A box cannot hold a line break, and a keyboard cannot type a bare byte.
      if (!isUnicode(name) || /[\r\n]/.test(name)) return;
      await filter.clear();
      await filter.fill(name);
      await expect(page.locator(`#entries [href="${link}"] mark`).first()).toBeAttached();
    });
  }
  expect(readTree(root)).toEqual(tree);
});
