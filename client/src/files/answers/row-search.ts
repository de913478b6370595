import { foldName } from "@treeline/shared/path";

/** The next row, going round from `from`, whose name starts with the prefix. For rows that are all at hand. */
export function findRowByPrefix(
  count: number,
  nameAt: (row: number) => string | undefined,
  prefix: string,
  from: number,
): number | null {
  const wanted = foldName(prefix);
  for (let step = 0; step < count; step++) {
    const row = (from + step) % count;
    if (foldName(nameAt(row) ?? "").startsWith(wanted)) return row;
  }
  return null;
}
