import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** Fails on any axe violation in what the page shows now. */
export async function expectAccessible(page: Page): Promise<void> {
  // Contrast is misjudged in the middle of a fade.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every((animation) => animation.playState !== "running" || animation.effect?.getTiming().iterations === Infinity),
  );
  // Preloading would fetch the style sheets again and inline them, which the content security policy reports.
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect(found, "axe violations").toEqual([]);
}
