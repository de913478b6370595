import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** Fails on any axe violation in what the page shows now. */
export async function expectAccessible(page: Page): Promise<void> {
  await expectNoViolation(page, await axeFor(page));
}

/** The themes differ only in colour, so the dark one is checked only for that. */
export async function expectAccessibleInBothThemes(page: Page): Promise<void> {
  await page.emulateMedia({ colorScheme: "dark" });
  await expectNoViolation(page, (await axeFor(page)).withTags("cat.color").disableRules("color-contrast-enhanced"));
  await page.emulateMedia({ colorScheme: "light" });
  await expectAccessible(page);
}

async function axeFor(page: Page): Promise<AxeBuilder> {
  // Sending axe to the page takes as long as running it, so a page that has it gets an empty script.
  const axeSource = (await page.evaluate(() => "axe" in window)) ? ";" : undefined;
  // Preloading would fetch the style sheets again and inline them, which the content security policy reports.
  // Outside legacy mode, each run opens a second tab.
  return new AxeBuilder({ page, axeSource }).options({ preload: false, resultTypes: ["violations"] }).setLegacyMode();
}

async function expectNoViolation(page: Page, axe: AxeBuilder): Promise<void> {
  // Contrast is misjudged in the middle of a fade.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every((animation) => animation.playState !== "running" || animation.effect?.getTiming().iterations === Infinity),
  );
  const { violations } = await axe.analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect(found, "axe violations").toEqual([]);
}
