import { escapeGlob } from "@treeline/shared/glob";
import { encodeComponent, isUnicode } from "@treeline/shared/path";
import { ALL_AWKWARD_NAMES, AWKWARD_NAMES } from "@treeline/shared/testing";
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

for (const [kind, awkward] of Object.entries(AWKWARD_NAMES)) {
  test(`names with ${kind} can be linked, filtered for, renamed and renamed back`, async ({ page, serve }) => {
    const tree = treeOf(awkward);
    const root = writeTree(tempDir(), tree);
    const { url } = await serve([root]);
    const { names, selected, newName, dialog, filter } = partsOf(page);

    /** Changes the last character, which also fits a name at the length limit, and then changes it back. */
    async function renameAndBack(name: string, isAt: (name: string) => Promise<void>) {
      const isAtLimit = name.length > 80;
      const edits = isAtLimit ? ["Backspace", name[0]] : ["~", "Backspace"];
      for (const [step, edit] of edits.entries()) {
        await page.keyboard.press("F2");
        await newName.press("End");
        await (edit === "Backspace" ? page.keyboard.press(edit) : page.keyboard.insertText(edit));
        await page.keyboard.press("Enter");
        await expect(dialog).toBeHidden();
        await isAt(step === 1 ? name : isAtLimit ? name.slice(0, -1) : `${name}~`);
      }
    }

    for (const [index, name] of awkward.entries()) {
      await page.goto(`${url}/browse/${encodeComponent(name)}`);
      await expect(names).toHaveText([`child-${index}`]);
      await renameAndBack(name, async (now) => {
        await expect(page).toHaveURL(`${url}/browse/${encodeComponent(now)}`);
        await expect(names).toHaveText([`child-${index}`]);
      });

      const query = `filter=${encodeComponent(escapeGlob(name))}&select=${encodeComponent(name)}`;
      await page.goto(`${url}/browse/files?${query}`);
      const link = await selected.getAttribute("href");
      expect(await (await page.request.get(link)).text()).toBe(`content ${index}`);
      // A box cannot hold a line break, and a keyboard cannot type a bare byte.
      if (!isUnicode(name) || /[\r\n]/.test(name)) continue;
      await filter.clear();
      await filter.fill(name);
      await expect(
        names
          .and(page.locator(`[href="${link}"]`))
          .locator("mark")
          .first(),
      ).toBeVisible();
    }
    expect(readTree(root)).toEqual(tree);
  });
}
