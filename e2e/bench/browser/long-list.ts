import type { ChildrenPage } from "@treeline/shared/api";
import type { Page } from "puppeteer-core";
import { apiUrl, timeRequest } from "../measure/http.ts";

/** A list of the page that shows every entry of the root. */
export interface ListKind {
  readonly selector: string;
  /** How many of its rows stand before the first entry. */
  readonly leadingRows: number;
  linkTo(name: string): string;
}

export const LISTING: ListKind = {
  selector: "#entries",
  leadingRows: 0,
  linkTo: (name) => `/browse/?select=${encodeURIComponent(name)}`,
};
export const TREE: ListKind = {
  selector: "#tree",
  leadingRows: 1,
  linkTo: (name) => `/browse/${encodeURIComponent(name)}`,
};

/** Throws unless a link, End, typing, the wheel and the scroll bar each reach the row that the API has there. */
export async function checkEveryWayToARow(page: Page, url: string, kind: ListKind, count: number): Promise<void> {
  const { selector, leadingRows } = kind;
  const rowAt = (index: number) => `${selector} [data-row="${index + leadingRows}"]`;
  async function nameAt(offset: number): Promise<string> {
    const answer = await timeRequest(apiUrl({ url }, "children", { path: "/", offset, limit: 1 }));
    return answer.json<ChildrenPage>().entries[0]?.name ?? `no entry at ${offset}`;
  }
  async function reach(way: string, index: number, state = ""): Promise<void> {
    const name = await nameAt(index);
    await page.waitForFunction(isInView, {}, selector, rowAt(index) + state, name).catch((cause) => {
      throw new Error(`${way} did not reach ${name}, entry ${index} of ${selector}.`, { cause });
    });
  }

  const linked = Math.floor(count * 0.876);
  await page.goto(url + kind.linkTo(await nameAt(linked)));
  await reach("A link", linked, '[aria-selected="true"]');

  await page.focus(selector);
  await page.keyboard.press("End");
  await reach("End", count - 1, ":focus");

  const typed = Math.floor(count * 0.321);
  await page.keyboard.type(await nameAt(typed));
  await reach("Typing", typed, ":focus");

  const top = (await page.$eval(selector, topRow)) - leadingRows;
  await page.hover(selector);
  await page.mouse.wheel({ deltaY: 10 * (await page.$eval(rowAt(typed), (row) => row.clientHeight)) });
  await reach("The wheel", top + 11);
  await page.waitForFunction(`(${topRow})(document.querySelector("${selector}")) === ${top + 10 + leadingRows}`);

  for (const [fraction, index] of [
    [0.5, count / 2],
    [1, count - 1],
    [0, 0],
  ] as const) {
    await page.$eval(
      selector,
      (list, part) => list.scrollTo(0, (list.scrollHeight - list.clientHeight) * part),
      fraction,
    );
    await reach("The scroll bar", index);
  }
}

/** Jumps to this many new places, waits for the rows of each, and turns the wheel there. */
export async function scrollAround(page: Page, { selector }: ListKind, stops: number): Promise<void> {
  await page.hover(selector);
  for (let stop = 0; stop < stops; stop++) {
    await page.$eval(selector, async (list) => {
      const nextFrame = () => new Promise(requestAnimationFrame);
      // Steps of the golden ratio never return to a place.
      list.scrollTop = (list.scrollTop + list.scrollHeight * 0.618_034) % list.scrollHeight;
      await nextFrame();
      do await nextFrame();
      while (list.querySelector(".skeleton"));
    });
    await page.mouse.wheel({ deltaY: 300 });
  }
}

export function countElements(page: Page): Promise<number> {
  return page.evaluate(() => document.querySelectorAll("*").length);
}

// These run in the page.

function isInView(listSelector: string, rowSelector: string, name: string): boolean {
  const list = document.querySelector(listSelector)?.getBoundingClientRect();
  const row = document.querySelector(rowSelector);
  if (!list || row?.querySelector("a")?.textContent !== name) return false;
  const { top, bottom } = row.getBoundingClientRect();
  return top >= list.top - 1 && bottom <= list.bottom + 1;
}

function topRow(list: Element): number {
  const { left, top } = list.getBoundingClientRect();
  return Number(
    document
      .elementFromPoint(left + 100, top + 2)
      ?.closest("[data-row]")
      ?.getAttribute("data-row"),
  );
}
