/** Which cells of a row hold what. */
export interface Columns {
  readonly path: number;
  readonly name: number;
  /** How many cells a row may fill. */
  readonly count: number;
}

export const EXPORTED_HEADER = ["Old path", "New name"];
export const PLAIN_COLUMNS: Columns = { path: 0, name: 1, count: 2 };

const NOUN = "(?:file|folder|directory|dir|entry|full|relative|path|name)*";
const OLD = new RegExp(`^(?=.)${NOUN}(?:old|from|source|src|original|current|existing|before|now|renamefrom)?${NOUN}$`);
const NEW = new RegExp(
  `^${NOUN}(?:new|to|target|destination|dest|dst|after|rename|renamed|renameto|renamedto)${NOUN}$`,
);
const LONGEST_HEADING = 40;

/** The columns that this row names, if it reads as a header: `old,new`, `Old Name,New Name`, `from,to` and the like. */
export function columnsOf(cells: readonly string[]): Columns | undefined {
  const headings = cells.map((cell) =>
    cell
      .slice(0, LONGEST_HEADING)
      .toLowerCase()
      .replace(/[\s_:#-]/g, ""),
  );
  const name = headings.findIndex((heading) => NEW.test(heading));
  const path = headings.findIndex((heading) => OLD.test(heading));
  if (name >= 0 && path >= 0) return { path, name, count: headings.findLastIndex(Boolean) + 1 };
  return headings.filter(Boolean).join() === "path,name" && headings[1] === "name" ? PLAIN_COLUMNS : undefined;
}
