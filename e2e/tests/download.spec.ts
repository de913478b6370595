import { rmSync } from "node:fs";
import { join } from "node:path";
import { readWithPython } from "../../server/src/archive/testing/unzip.ts";
import { tempDir, writeTree } from "../../server/src/testing/tree.ts";
import { expect, test } from "../support/fixtures.ts";
import { partsOf } from "../support/page.ts";

test.use({ userAgent: "Mozilla/5.0 (X11; Linux x86_64)" });

test("downloads a folder, a selection and search results as zips", async ({ page, serve }) => {
  const tree = {
    "trip/a,1.txt": "a",
    "trip/caf\udce9.txt": "b",
    "trip/c.md": "c",
    "trip/sub/d.txt": "d",
    "trip/empty/": "",
  };
  const root = writeTree(join(tempDir(), "home"), tree);
  const { url } = await serve([root]);
  const { rows, row, button, message } = partsOf(page);
  async function download() {
    const [saved] = await Promise.all([page.waitForEvent("download"), button("Download").click()]);
    return [saved.suggestedFilename(), await readWithPython(await saved.path())];
  }

  await page.goto(url);
  await expect(rows).toHaveCount(1);
  expect(await download()).toEqual(["home.zip", { ...tree, "trip/": "", "trip/sub/": "" }]);

  await page.goto(`${url}/browse/trip`);
  await rows.nth(2).getByRole("gridcell").last().click();
  await rows
    .nth(4)
    .getByRole("gridcell")
    .last()
    .click({ modifiers: ["ControlOrMeta"] });
  expect(await download()).toEqual(["trip.zip", { "a,1.txt": "a", "caf\udce9.txt": "b" }]);

  await rows.nth(0).getByRole("gridcell").last().click();
  await page.keyboard.press("ControlOrMeta+A");
  await row("sub")
    .getByRole("gridcell")
    .last()
    .click({ modifiers: ["ControlOrMeta"] });
  expect(await download()).toEqual(["trip.zip", { "empty/": "", "a,1.txt": "a", "c.md": "c", "caf\udce9.txt": "b" }]);

  await page.goto(`${url}/browse/trip?glob=**/[ad]*.txt`);
  await expect(row("d.txt")).toBeVisible();
  expect(await download()).toEqual(["trip.zip", { "a,1.txt": "a", "sub/": "", "sub/d.txt": "d" }]);

  await row("d.txt").getByRole("gridcell").last().click();
  await row("a,1.txt")
    .getByRole("gridcell")
    .last()
    .click({ modifiers: ["ControlOrMeta"] });
  rmSync(join(root, "trip/sub/d.txt"));
  await button("Download").click();
  await expect(message("The zip cannot be made.")).toContainText("d.txt");
});
