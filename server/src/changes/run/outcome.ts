/** How a step ended. `declined` means that a cancel was in time, and the entry is where it was. */
export type Outcome = { is: "done"; shortfall?: string } | { is: "failed"; error: unknown } | { is: "declined" };

export const DONE: Outcome = { is: "done" };

export const LEFT_BEHIND =
  "Some of it was added or changed meanwhile, or could not be copied or removed, and stays under the old name";

/** A step that stands, though it fell short for these entries, if any. */
export function doneBut(entries: readonly string[], problem: string): Outcome {
  if (entries.length === 0) return DONE;
  const shown = entries.slice(0, 5).map((entry) => `"${entry}"`);
  const more = entries.length > shown.length ? ` and ${entries.length - shown.length} more` : "";
  return { is: "done", shortfall: `${problem}: ${shown.join(", ")}${more}.` };
}
