import { compareBytes, toBytes } from "./bytes.ts";
import { foldCase, isAscii } from "./name.ts";

const ACCENTS = /[\u0300-\u036f]/g;

/**
 * Bytes whose plain order is the natural order of names: without case and accents, and with each digit run written as
 * `0`, its length in two base-128 bytes, and its digits less leading zeros.
 */
export function naturalKey(name: string): Uint8Array {
  return toBytes(naturalKeyText(name));
}

/** The key as text, which is quicker to make and to compare. Its order differs only past U+D7FF. */
export function naturalKeyText(name: string): string {
  const folded = isAscii(name) ? name.toLowerCase() : foldCase(name.normalize("NFD").replace(ACCENTS, ""));
  return folded.replace(/\d+/g, (run) => {
    const digits = run.replace(/^0+/, "");
    return `0${String.fromCharCode(digits.length >> 7, digits.length & 0x7f)}${digits}`;
  });
}

/** A total order: names with equal keys go by their bytes. */
export function compareNames(a: string, b: string): number {
  return compareBytes(naturalKey(a), naturalKey(b)) || compareBytes(toBytes(a), toBytes(b));
}

/** A copy in the order of `compareNames`, making each key once. */
export function sortByName<T>(items: readonly T[], nameOfItem: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, key: naturalKey(nameOfItem(item)) }))
    .sort((a, b) => compareBytes(a.key, b.key) || compareNames(nameOfItem(a.item), nameOfItem(b.item)))
    .map(({ item }) => item);
}
